dialect "beginningStudent"
list(1).do { n -> print(n) }

// expect rejected: the parameter 'n' needs a type
