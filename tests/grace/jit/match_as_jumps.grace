// A `match` with literal blocks is lowered to jumps, and must behave as the library's definition does.
class noisy(name, answer) {
    method matches(_) {
        trail := trail ++ name
        answer
    }
}
var trail := ""
def no = noisy("n", false)
def yes = noisy("y", true)

print(match 1 case { _: no -> "first" } case { _: yes -> "second" } case { _: no -> "third" })  // expect: second
def inline = trail
trail := ""
def cases = [{ _: no -> "first" }, { _: yes -> "second" }, { _: no -> "third" }]
match 1 case(cases.first) case(cases.second) case(cases.third)
print "{inline} {trail}"  // expect: nyny nyny

method classify(subject) {
    try {
        match(subject)
            case { 0 -> "zero" }
            case { "zero" -> "word" }
            case { n: (> 5) -> "large {n}" }
            case { 7 -> "seven" }
    } catch { failure: MatchError -> failure.message }
}
repeat 3 times { [0, "zero", 6, 7, true].do { each -> classify(each) } }
[0, "zero", 6, 7, true].do { each -> print(classify(each)) }
// expect: zero
// expect: word
// expect: large 6
// expect: cases 3 and 4 both match 7; only one case may
// expect: no case matches true, and there is no else
