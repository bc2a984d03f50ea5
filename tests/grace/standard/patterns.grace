// Patterns, and `match`.
def nothing = singleton "nothing"
method classify(subject) {
    match (subject)
        case { 0 | "zero" -> "zero" }
        case { n: (>0) & (≤9) -> "digit {n}" }
        case { _: <0 -> "negative" }
        case { s: String & (¬ "zero") -> "text" }
        case { (nothing) -> "{nothing}" }
        else { "other" }
}
print([0, "zero", 7, -1, "a", nothing, 10, true].map { each -> classify(each) })
// expect: [zero, zero, digit 7, negative, text, nothing, other, other]
try { match (1) case { 2 -> 2 } } catch { e -> print(e) }
// expect: MatchError: no case matches 1, and there is no else
try { match (1) case { 1 -> 1 } case { _: Number -> 2 } } catch { e -> print(e) }
// expect: MatchError: cases 1 and 2 both match 1; only one case may
def Even = object {
    use BasePattern
    method matches(n) { n.isEven }
}
print([(Even & (>2)).matches 4, (¬ Even).matches 4, Even.isType, (== [1]).matches [1]])
// expect: [true, false, false, true]
print(({ n: Number -> n } | { s: String -> s }).matches "a")  // expect: true
