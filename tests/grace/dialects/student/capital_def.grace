dialect "beginningStudent"
def Total = 1

// expect rejected: write `total`
