dialect "beginningStudent"
print(list [1, 2])

// expect rejected: no square brackets
// expect rejected: write `list(1, 2)`
