dialect "beginningStudent"
method half(n: Number) -> Number {
    // Divides n.
    n / 2
}

// expect rejected: does not say what it returns
