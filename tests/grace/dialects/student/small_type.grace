dialect "beginningStudent"
type shape = Object

// expect rejected: write `Shape`
