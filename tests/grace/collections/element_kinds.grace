// A list holds numbers and Booleans unboxed, and changes form when it must. No program can tell.
print(list [1, 2].add 0.5.add(true).add "x")             // expect: list [1, 2, 0.5, true, x]
print(list [true, false].addFirst 1)                     // expect: list [1, true, false]
print(list [0, 1].add(false))                            // expect: list [0, 1, false]
print(list [0.5, 1].insert(done) at 2)                   // expect: list [0.5, done, 1]
print(list [1, 2, 3, 4].insert 1.5 at 2.insert "x" at 5) // expect: list [1, 1.5, 2, 3, x, 4]
print((list.withSize 3 filledWith 0).at 2 put 0.5)       // expect: list [0, 0.5, 0]
print((list.withSize 2 filledWith(true)).at 3 put 2)     // expect: list [true, true, 2]
print(list [1].clear.add(true))                          // expect: list [true]

// These are not small integers, or only just.
def edges = list [2147483647, -2147483648]
print(edges.add 2147483648.add(-2147483649))  // expect: list [2147483647, -2147483648, 2147483648, -2147483649]
def zeros = list [0, 0].at 2 put(-0)
print [1 / zeros.first, 1 / zeros.second]                   // expect: [infinity, -infinity]
print [1 / zeros.add "x".second, 1 / (list.withSize 1 filledWith(-0)).first]  // expect: [-infinity, -infinity]
def odd = list [1].add(0 / 0).add(-(0 / 0)).add(-infinity)
print(odd.map { each -> each.isNaN } >> list)               // expect: list [false, true, true, false]
print [odd.contains(0 / 0), odd.add "x".third.isNaN]        // expect: [false, true]

// Equal lists of different forms.
def doubles = list [0.5, 1, 2]
def values = list ["x", 1, 2]
doubles.removeFirst
values.removeFirst
print [doubles == list [1, 2], doubles == values, doubles.hash == values.hash, doubles.hash == [1, 2].hash]
// expect: [true, true, true, true]
print [doubles.indexOf 2, "ab".at(doubles.last), (set.withAll(doubles)).contains 1]  // expect: [2, b, true]

// Whole lists are added to others, and to themselves.
def samples = [[], [1], [0.5], [true], ["x"]]
samples.do { left -> print(samples.map { right -> list(left).addAll(list(right)) >> sequence } >> sequence) }
// expect: [[], [1], [0.5], [true], [x]]
// expect: [[1], [1, 1], [1, 0.5], [1, true], [1, x]]
// expect: [[0.5], [0.5, 1], [0.5, 0.5], [0.5, true], [0.5, x]]
// expect: [[true], [true, 1], [true, 0.5], [true, true], [true, x]]
// expect: [[x], [x, 1], [x, 0.5], [x, true], [x, x]]
print(doubles.addAll(doubles).addAllFirst [false])  // expect: list [false, 1, 2, 1, 2]

// A queue keeps its order, and a copy its own form.
def queue = list(1..8)
repeat 5 times { queue.removeFirst }
def copy = queue.copy
print(queue.add 0.5.addFirst "x")                   // expect: list [x, 6, 7, 8, 0.5]
print(copy.at 1 put 9.5.sort)                       // expect: list [7, 8, 9.5]
print [copy.removeAt 2, copy.reverse]               // expect: [8, list [9.5, 7]]
