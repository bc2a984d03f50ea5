dialect "beginningStudent"
method go(far: Number) -> Done {
    // Goes farther.
}

// expect rejected: does not mention 'far'
