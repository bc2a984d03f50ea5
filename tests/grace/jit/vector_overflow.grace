// One lane of a vector goes beyond the small integers. Each method meets that first in compiled code.
method withOdd(value) at(position) { (list.withSize 30 filledWith 1).at(position) put(value) }
method after(run) on(value) at(position) {
    repeat 30 times { run.apply(withOdd 1 at 1) }
    def elements = withOdd(value) at(position)
    run.apply(elements)
    [elements.at(position - 1), elements.at(position), elements.at(position + 1), elements.last]
}

method add(xs) { for (1..xs.size) do { i -> xs.at(i) put(xs.at(i) + 1) } }
print(after { xs -> add(xs) } on 2147483647 at 11)  // expect: [2, 2147483648, 2, 2]

method subtract(xs) { for (1..xs.size) do { i -> xs.at(i) put(0 - xs.at(i)) } }
print(after { xs -> subtract(xs) } on(-2147483648) at 16)  // expect: [-1, 2147483648, -1, -1]

method square(xs) { for (1..xs.size) do { i -> xs.at(i) put(xs.at(i) * xs.at(i)) } }
print(after { xs -> square(xs) } on 46340 at 5)  // expect: [1, 2147395600, 1, 1]
print(after { xs -> square(xs) } on 65536 at 9)  // expect: [1, 4294967296, 1, 1]

method negate(xs) { for (1..xs.size) do { i -> xs.at(i) put(xs.at(i) * -2) } }
print((after { xs -> negate(xs) } on 0 at 14).map { each -> 1 / each } >> sequence)
// expect: [-0.5, -infinity, -0.5, -0.5]

method divide(xs) { for (1..xs.size) do { i -> xs.at(i) put((xs.at(i) ÷ 4) * 10 + (xs.at(i) % 4)) } }
print(after { xs -> divide(xs) } on(-7) at 3)  // expect: [1, -19, 1, 1]

method shiftLeft(xs) { for (1..xs.size) do { i -> xs.at(i) put(xs.at(i).bitShiftLeft 4) } }
print(after { xs -> shiftLeft(xs) } on 134217728 at 7)  // expect: [16, -2147483648, 16, 16]

method shiftRight(xs) { for (1..xs.size) do { i -> xs.at(i) put(xs.at(i).bitShiftRightUnsigned 1) } }
print(after { xs -> shiftRight(xs) } on(-1) at 12)  // expect: [0, 2147483647, 0, 0]

method unsigned(xs) { for (1..xs.size) do { i -> xs.at(i) put(xs.at(i).bitShiftRightUnsigned 0) } }
print(after { xs -> unsigned(xs) } on(-1) at 12)  // expect: [1, 4294967295, 1, 1]

// A total overflows by one large addend, by several, and by the many small ones.
method sumOf(xs) from(start) {
    var sum := start
    for (1..xs.size) do { i -> sum := sum + xs.at(i) }
    sum
}
method debtOf(xs) from(start) {
    var sum := start
    for (1..xs.size) do { i -> sum := sum - xs.at(i) }
    sum
}
var moduleSum := 0
method addToModule(xs) { for (1..xs.size) do { i -> moduleSum := moduleSum + xs.at(i) } }
repeat 30 times {
    sumOf(withOdd 1 at 1) from 0
    debtOf(withOdd 1 at 1) from 0
    addToModule(withOdd 1 at 1)
}
print(sumOf(withOdd 2147483647 at 6) from 0)            // expect: 2147483676
print(debtOf(withOdd 1 at 1) from(-2147483630))         // expect: -2147483660
addToModule(list.withSize 30 filledWith 268435455)
print(moduleSum)                                        // expect: 8053064550

// Doubles are added in order: each 1 is lost beside 2 ^ 53.
method sumOfDoubles(xs) {
    var sum := 0.5 - 0.5
    for (1..xs.size) do { i -> sum := sum + xs.at(i) }
    sum
}
repeat 30 times { sumOfDoubles(withOdd 0.5 at 1) }
print(sumOfDoubles(withOdd(2 ^ 53) at 1))  // expect: 9007199254740992

// An index that runs off the end raises only when it is reached.
method mark(xs, count) { for (1..count) do { i -> xs.at(i) put(xs.at(i) + 4) } }
repeat 30 times { mark(withOdd 1 at 1, 30) }
def short = withOdd 1 at 1
try { mark(short, 40) } catch { problem: BoundsError -> print(problem.message) }
// expect: index 31 is out of bounds 1..30
print [short.size, short.first, short.last]  // expect: [30, 5, 5]
