// Heirs share one copy of a method that makes no use of `self`, and a method that only answers a
// constant is not called at all. Each heir must still get its own overrides.
class shape {
    method corners { 0 }
    method name { "shape" }
    method twice(n) { n * 2 }
    method counter { var count := 0; { count := count + 1; count } }
    method describe { "{name}:{corners}" }
}
method heir(index) {
    match (index)
        case { 1 -> object { inherit shape } }
        case { 2 -> object { inherit shape; method corners { 2 } } }
        case { 3 -> object { inherit shape; method corners { 3 }; method name { "triangle" } } }
        case { 4 -> object { inherit shape; def corners is public = 4 } }
        case { 5 -> object { inherit shape; method twice(n) { n * 3 } } }
        case { 6 -> object { inherit shape alias double(_) = twice(_); method corners { double 3 } } }
        case { 7 -> object { inherit shape; var extra := 1; method corners { 7.5 } } }
        case { 8 -> object { inherit shape; method corners { 8 } } }
        case { 9 -> object { inherit shape; method corners { 9 } } }
        case { 10 -> object { inherit shape; method corners { 10 } } }
}
def shapes = (1..10).map { index -> heir(index) } >> list

// The site meets more and more classes, after it has been compiled for the first few.
method totalOfFirst(count) {
    var total := 0
    for (1..count) do { index ->
        def each = shapes.at(index)
        total := total + each.corners + each.twice 1 + each.counter.apply
    }
    total
}
for (3..10) do { count -> repeat 150 times { totalOfFirst(count) } }
print(totalOfFirst 3)  // expect: 14
print(totalOfFirst 10)  // expect: 80.5
print(shapes.third.describe)  // expect: triangle:3
print(shapes.fourth.describe)  // expect: shape:4
