// Patterns with a prefix operator are tested in line, and mean what they do in any block.
method sign(number) {
    match (number)
        case { -1 -> "minus one" }
        case { -0 -> "zero" }
        case { _: (> 0) -> "positive" }
        else { "other" }
}
print(sign(-1))  // expect: minus one
print(sign 0)    // expect: zero
print(sign 3)    // expect: positive
print(sign(-2))  // expect: other

method twice(number) {
    try { match (number) case { 0 -> "one" } case { -0 -> "other" } case { -4 -> "four" } case { _: (< -3) -> "low" } }
        catch { _: MatchError -> "both" }
}
print(twice 0)    // expect: both
print(twice(-4))  // expect: both
print(twice(-5))  // expect: low
