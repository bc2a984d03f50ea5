// A running loop relies on what a field has held, and a callee then stores something else there.
// The callee recurses, so that it is not inlined.
method at(turn) do(change) depth(n) {
    if (n > 0) then { return at(turn) do(change) depth(n - 1) }
    if (turn == 901) then { change.apply }
}

class counter { var step is public := 1 }
method sumOfSteps(it) {
    var sum := 0
    for (1..1000) do { turn ->
        at(turn) do { it.step := 0.25 } depth 6
        sum := sum + it.step
    }
    sum
}
print(sumOfSteps(counter))  // expect: 925

class gauge { var level is public := 0.5 }
class amount(n) { method reversePlusNumber(other) { other + n } }
method sumOfLevels(it) {
    var sum := 0
    for (1..1000) do { turn ->
        at(turn) do { it.level := amount 3 } depth 6
        sum := sum + it.level
    }
    sum
}
print(sumOfLevels(gauge))  // expect: 750

class box { var content is public := list [1, 2] }
method sumOfSizes(it) {
    var sum := 0
    for (1..1000) do { turn ->
        at(turn) do { it.content := "seven.." } depth 6
        sum := sum + it.content.size
    }
    sum
}
print(sumOfSizes(box))  // expect: 2500

var scale := 2
var scaled := 0
for (1..1000) do { turn ->
    at(turn) do { scale := 2147483648 } depth 6
    scaled := scaled + scale
}
print(scaled)  // expect: 214748366600

// Thirty activations are waiting when the field changes, and they start more.
class cell { var value is public := 1 }
method walk(it, n, turn) {
    if (n == 0) then { return 0 }
    def before = it.value
    if (n == 20) then { at(turn) do { it.value := 0.5 } depth 6 }
    before + walk(it, n - 1, turn) + it.value
}
def shared = cell
for (870..900) do { turn -> walk(shared, 30, turn) }
print(walk(shared, 30, 901))  // expect: 35.5

// The change is followed by an exception, which the loop catches.
class tank { var litres is public := 1 }
method sumOfLitres(it) {
    var sum := 0
    for (1..1000) do { turn ->
        try {
            at(turn) do {
                it.litres := 1.5
                Exception.raise "spilt"
            } depth 6
        } catch { _ -> sum := sum + it.litres }
        sum := sum + it.litres
    }
    sum
}
print(sumOfLitres(tank))  // expect: 1051.5
