// Sorting is stable, and takes O(n log n) comparisons.
print(list [3, 1, 2].sort)  // expect: list [1, 2, 3]
print([list.empty.sort, set ["b", "a"].sorted, [1, 2].sortedBy { a, b -> b - a }])
// expect: [list [], list [a, b], [2, 1]]
print(list ["bb", "c", "aa", "a"].sortBy { a, b -> a.size - b.size })  // expect: list [c, a, bb, aa]
var comparisons := 0
def shuffled = (1..100).map { n -> (n * 37) % 101 } >> list
shuffled.sortBy { a, b ->
    comparisons := comparisons + 1
    a.compare(b)
}
print([shuffled == (1..100), comparisons < 700])  // expect: [true, true]
try { list [1, 2].sortBy { a, b -> a < b } } catch { e -> print(e.exception) }  // expect: TypeError
