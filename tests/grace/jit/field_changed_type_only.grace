// A loop uses only the kind of a field's value, and a callee then stores another kind there.
// The callee recurses, so that it is not inlined.
method at(turn) do(change) depth(n) {
    if (n > 0) then { return at(turn) do(change) depth(n - 1) }
    if (turn == 901) then { change.apply }
}

class triangle { method sides { 3 } }
class square { method sides { 4 } }
class frame { var shape is public := triangle }
method sumOfSides(it) {
    var sum := 0
    for (1..1000) do { turn ->
        at(turn) do { it.shape := square } depth 6
        sum := sum + it.shape.sides
    }
    sum
}
print(sumOfSides(frame))  // expect: 3100

class box { var item is public := 1 }
method countOfNumbers(it) {
    var count := 0
    for (1..1000) do { turn ->
        at(turn) do { it.item := "text" } depth 6
        if (Number.matches(it.item)) then { count := count + 1 }
    }
    count
}
print(countOfNumbers(box))  // expect: 900
