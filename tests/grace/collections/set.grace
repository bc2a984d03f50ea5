// Sets keep the order of insertion.
def small = set [3, 1, 3, 2]
print([small, small.size, small.first, small.contains 2, small.contains "2"])
// expect: [set [3, 1, 2], 3, 3, true, false]
print([small ++ set [4], small ** set [2, 3, 9], small -- set [3]])
// expect: [set [3, 1, 2, 4], set [3, 2], set [1, 2]]
print([small.isSubset(set [1, 2]), small.isSuperset [1, 2], small == set [1, 2, 3]])  // expect: [false, true, true]
print([set [1, 2] == [1, 1], small.hash == set [1, 2, 3].hash])  // expect: [false, true]
print([small.find { n -> n < 3 } ifNone { 0 }, small.find { n -> n > 3 } ifNone { 0 }])  // expect: [1, 0]
print(small.into(list [0]))  // expect: list [0, 3, 1, 2]
print(small.copy.remove(3).addAll [5, 3])  // expect: set [1, 2, 5, 3]
try { small.remove 9 } catch { e -> print(e) }  // expect: NoSuchObject: the set does not contain 9
small.removeAll [1, 9] ifAbsent { n -> print "no {n}" }  // expect: no 9
try { small.do { n -> small.add(n + 10) } } catch { e -> print(e.exception) }  // expect: ConcurrentModification
print([small.clear.isEmpty, small.add 1])  // expect: [true, set [1]]
print(set [1 @ 2, 1 @ 2, [1, 2], 1..2].size)  // expect: 2

// The table grows and shrinks, and copes with keys that differ only in their high bits.
def work = (1..60).map { n -> n * 65536 } >> set
while { work.size > 2 } do { work.remove(work.first) }
print(work.map { n -> n / 65536 })  // expect: [59, 60]
try { set [0 / 0] } catch { e -> print(e.exception) }  // expect: RequestError
print(set [1, 1.5, 0.5, -1, -1.5, 0, -0, 2 ^ 40, (2 ^ 40) + 1, infinity, 0.5 + 0.5, 2 ^ 40].size)  // expect: 9
