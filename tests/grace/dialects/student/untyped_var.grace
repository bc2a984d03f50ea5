dialect "beginningStudent"
var name := "a"

// expect rejected: the var 'name' needs a type
// expect rejected: `var name: String`
