// Vectors give what one turn after another would, when a loop reads what it writes.
method shift(source, target, distance) { for (11..40) do { i -> target.at(i + distance) put(source.at(i) + 1) } }
method shiftDoubles(source, target, distance) {
    for (11..40) do { i -> target.at(i + distance) put(source.at(i) + 0.5) }
}
method storeThenLoad(source, target, distance) {
    var sum := 0
    for (11..40) do { i ->
        target.at(i + distance) put(i * 2)
        sum := sum + source.at(i)
    }
    target.at 1 put(sum)
}
method storeTwice(one, other, distance) {
    for (11..40) do { i ->
        one.at(i) put(i + 100)
        other.at(i + distance) put(i + 200)
    }
}

method checksum(run) from(elements) {
    repeat 30 times { run.apply(list(elements), list(elements), 0) }
    var sum := 0
    for (-9..9) do { distance ->
        def both = list(elements)
        run.apply(both, both, distance)
        both.keysAndValuesDo { index, each -> sum := sum + (distance + 10) * index * each }
    }
    sum
}
def squares = (1..50).map { n -> n * n } >> sequence
def fractions = squares.map { n -> n + 0.25 } >> sequence
print(checksum { a, b, d -> shift(a, b, d) } from(squares))           // expect: 187018076
print(checksum { a, b, d -> shiftDoubles(a, b, d) } from(fractions))  // expect: 186742143
print(checksum { a, b, d -> storeThenLoad(a, b, d) } from(squares))   // expect: 140913966
print(checksum { a, b, d -> storeTwice(a, b, d) } from(squares))      // expect: 149533856
