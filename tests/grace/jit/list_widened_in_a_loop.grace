// A list changes the form of its elements while a compiled loop is using it.
method runningTotals(source) into(target) with(odd) {
    var sum := 0
    for (1..source.size) do { index ->
        target.at(index) put(if (index == 950) then { odd } else { 2 })
        sum := sum + source.at(index)
    }
    sum
}
method ones { list.withSize 1000 filledWith 1 }
class weight(n) { method reversePlusNumber(other) { other + n } }
[3, 0.5, 2147483648, weight 10].do { odd ->
    def both = ones
    print [runningTotals(ones) into(ones) with(odd), runningTotals(both) into(both) with(odd)]
}
// expect: [1000, 2001]
// expect: [1000, 1998.5]
// expect: [1000, 2147485646]
// expect: [1000, 2008]

// A callee does it, through another name. It recurses, so that it is not inlined.
method spoil(elements) at(turn) depth(n) {
    if (n > 0) then { return spoil(elements) at(turn) depth(n - 1) }
    if (turn == 900) then { elements.at 1000 put 0.5 }
    if (turn == 950) then { elements.at 999 put(weight 7) }
}
method sumOf(elements) spoiling(other) {
    var sum := 0
    for (1..elements.size) do { index ->
        spoil(other) at(index) depth 6
        sum := sum + elements.at(index)
    }
    sum
}
def spoilt = ones
print(sumOf(spoilt) spoiling(spoilt))  // expect: 1005.5

// This site widens one list after another, so its code widens each before the loop.
method fillWithHalves(target) reading(source) {
    var sum := 0
    for (1..target.size) do { index ->
        target.at(index) put(index / 2)
        sum := sum + source.at(index)
    }
    sum
}
repeat 100 times { fillWithHalves(list.withSize 10 filledWith 0) reading(list.withSize 10 filledWith 1) }
[0, 0.5, true, "x"].do { filler ->
    def both = list.withSize 10 filledWith(filler)
    print [fillWithHalves(both) reading(both), both.first, both.last]
}
// expect: [27.5, 0.5, 5]
// expect: [27.5, 0.5, 5]
// expect: [27.5, 0.5, 5]
// expect: [27.5, 0.5, 5]
print(fillWithHalves(list.empty) reading(list.empty))  // expect: 0

// Negative zero arrives where whole doubles have been stored as integers.
method halves(last) {
    def result = list [0]
    for (1..900) do { n ->
        def half = (if (n < 900) then { n * 2 } else { last }) * 0.5
        result.at 1 put(half)
        result.add(half)
    }
    [1 / result.first, 1 / result.last, result.at 900]
}
print(halves(-0))  // expect: [-infinity, -infinity, 899]
