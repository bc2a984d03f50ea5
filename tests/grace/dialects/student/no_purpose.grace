dialect "beginningStudent"
method go -> Done { }

// expect rejected: 'go' needs a purpose statement
