dialect "beginningStudent"
type Shape = interface { area -> Number }

class square(side: Number) -> Shape {
    // A square whose edges have length side.
    method area -> Number {
        // Returns the area.
        side * side
    }
}

// Prints each of the shapes.
method show(shapes: Collection⟦Shape⟧) -> Done {
    for (shapes) do { each: Shape -> print(each.area) }
}
show(list(square 2))  // expect: 4
print(sequence(set(1, 1, 2), dictionary("a"::1), list.empty, list(list(3))))
// expect: [set [1, 2], dictionary [a::1], list [], list [list [3]]]
describe "squares" with { specify "area" by { expect(square(3).area) toBe 9 } }
// expect: squares: 1 run, 0 failed, 0 errors

// Makes a dog.
class dog -> Object {
    // Returns the sound.
    method speak -> String { "woof" }
}
