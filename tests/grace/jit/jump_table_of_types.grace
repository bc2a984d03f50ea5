// A chain of type tests becomes a jump on the layout, which must allow for layouts that come later.
type Circle = interface { radius }
type Square = interface { side }
type Line = interface { span }
class circle { method radius { 1 } }
class square { method side { 1 } }
class line { method span { 1 } }
class blob { }
class wheel { inherit circle }
class squircle {
    method radius { 1 }
    method side { 1 }
}

method kindOf(it) {
    try {
        match(it) case { _: Circle -> "c" } case { _: Square -> "q" } case { _: Line -> "l" }
            case { _: Number -> "n" } case { _: String -> "s" } case { _: Boolean -> "b" } else { "-" }
    } catch { _: MatchError -> "!" }
}
method answersOf(classify) for(subjects) {
    var text := ""
    repeat 60 times { text := subjects.fold { sofar, each -> sofar ++ classify.apply(each) } startingWith "" }
    text
}
print(answersOf { it -> kindOf(it) } for [circle, square, line, 1, 0.5, "x", true, blob, done, [1]])
// expect: cqlnnsb---
print(answersOf { it -> kindOf(it) } for [wheel, squircle, object { def span is public = 2 }, false, { 1 }, circle])
// expect: c!lb-c

// A program's own pattern is asked every time, wherever it stands among the constants.
var asked := 0
def multipleOfTen = object {
    method matches(n) {
        asked := asked + 1
        (n % 10) == 0
    }
}
method withPattern(n) {
    match(n) case { 1 -> "a" } case { 2 -> "b" } case { 3 -> "c" } case { 4 -> "d" } case { 5 -> "e" }
        case { _: multipleOfTen -> "t" } case { 6 -> "f" } case { 7 -> "g" } case { 8 -> "h" } else { "-" }
}
print(answersOf { n -> withPattern(n) } for [1, 2, 3, 4, 5, 6, 7, 8, 9, 11])  // expect: abcdefgh--
print(asked)                                                                  // expect: 600
print(withPattern 20)                                                         // expect: t
