// A vectorised or unrolled loop does every turn once, whatever is left over, and touches nothing beyond.
import "packed" as packed

method triple(source, target, count) { for (1..count) do { i -> target.at(i) put(source.at(i) * 3 + i) } }
method blend(source, target, count) { for (1..count) do { i -> target.at(i) put(source.at(i) * 0.5 + i) } }
method scramble(source, target, count) { for (1..count) do { i -> target.at(i) put((source.at(i) * 37 + i) % 256) } }
method sumOf(source, count) {
    var sum := 0
    var index := 1
    while { index ≤ count } do {
        sum := sum + source.at(index)
        index := index + 1
    }
    sum * 100 + index
}
method digitsDown(source, count) {
    var code := 0
    for (count.downTo 1) do { i -> code := (code * 3 + source.at(i)).bitAnd 65535 }
    code
}

// Each element counts by its position, and each length by its own.
method checksum(run) {
    var sum := 0
    repeat 3 times {
        sum := 0
        for (0..26) do { count ->
            run.apply(count).keysAndValuesDo { index, each -> sum := sum + (count + 1) * index * each }
        }
    }
    sum
}
def integers = list(101..128)
def doubles = integers.map { n -> n + 0.5 } >> list
def bytes = packed.bytes.withAll(integers)
print(checksum { count ->
    def target = list.withSize 28 filledWith 1
    triple(integers, target, count)
    target
})  // expect: 24386859
print(checksum { count ->
    def target = list.withSize 28 filledWith 0.5
    blend(doubles, target, count)
    target
})  // expect: 4924190.25
print(checksum { count ->
    def target = packed.bytes.new 28.fill 1
    scramble(bytes, target, count)
    target
})  // expect: 8935529
print(checksum { count -> [sumOf(integers, count)] })       // expect: 72324630
print(checksum { count -> [digitsDown(integers, count)] })  // expect: 12922709

// A list that has been a queue starts in the middle of its storage.
repeat 3 times { integers.removeFirst }
print(sumOf(integers, 25))  // expect: 290026
