// A compiled loop that changes a list must still disturb an iteration over it.
method increment(elements, count) {
    for (1..count) do { index -> elements.at(index) put(elements.at(index) + 1) }
}
method outcomeOfChanging(count) {
    def elements = list.withSize 40 filledWith 0
    def iterator = elements.iterator
    iterator.next
    increment(elements, count)
    try { iterator.next } catch { _: ConcurrentModification -> "disturbed" }
}
repeat 450 times { increment(list.withSize 40 filledWith 0, 40) }
repeat 2 times { print([0, 1, 5, 9, 40].map { count -> outcomeOfChanging(count) } >> sequence) }
// expect: [0, disturbed, disturbed, disturbed, disturbed]
// expect: [0, disturbed, disturbed, disturbed, disturbed]

// Here each iteration starts within the loop.
def numbers = list [1, 2, 3]
var disturbed := 0
for (1..900) do { n ->
    def iterator = numbers.iterator
    if (n > 850) then { numbers.at 1 put(n) }
    try { iterator.next } catch { _: ConcurrentModification -> disturbed := disturbed + 1 }
}
print(disturbed)  // expect: 50
