dialect "beginningStudent"
method go {
    // Goes.
}

// expect rejected: the method 'go' needs a return type
