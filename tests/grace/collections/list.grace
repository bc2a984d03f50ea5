// Each way to change a list.
def xs = list [2]
print(xs.add(3).addLast(4).addFirst(1))  // expect: list [1, 2, 3, 4]
print(xs.addAllFirst [-1, 0].addAll [5])  // expect: list [-1, 0, 1, 2, 3, 4, 5]
print([xs.removeFirst, xs.removeLast, xs.pop, xs.removeAt 1, xs])  // expect: [-1, 5, 4, 0, list [1, 2, 3]]
print(xs.at(1) put(9).at(4) put(8).insert(7) at(2))  // expect: list [9, 7, 2, 3, 8]
try { xs.at 7 put 0 } catch { e -> print(e) }  // expect: BoundsError: index 7 is out of bounds 1..6
print(xs.remove(7).removeAll [9, 8])  // expect: list [2, 3]
try { xs.remove 7 } catch { e -> print(e) }  // expect: NoSuchObject: the list does not contain 7
xs.remove 7 ifAbsent { print "absent" }  // expect: absent
print(xs.addAll(xs))  // expect: list [2, 3, 2, 3]
print([xs.reversed, xs ++ [1], xs.copy.clear, xs])
// expect: [list [3, 2, 3, 2], list [2, 3, 2, 3, 1], list [], list [2, 3, 2, 3]]
print([1] >> xs.reverse)  // expect: list [3, 2, 3, 2, 1]
xs.keysAndValuesDo { index, x -> xs.at(index) put(x * index) }
print(xs)  // expect: list [3, 4, 9, 8, 5]
try { xs.do { x -> xs.add(x) } } catch { e -> print(e.exception) }  // expect: ConcurrentModification
def cursor = xs.iterator
xs.at 1 put 0
try { cursor.next } catch { e -> print(e.exception) }  // expect: ConcurrentModification
try { list.empty.removeLast } catch { e -> print(e.exception) }  // expect: BoundsError
print(list.with(1).iterator.next)  // expect: 1
try { list.empty.iterator.next } catch { e -> print(e) }
// expect: IteratorExhausted: the iterator over list [] has no more elements
