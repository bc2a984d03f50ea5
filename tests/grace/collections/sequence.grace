// Sequences and ranges are immutable, and equal when their elements are.
def primes = [2, 3, 5, 7, 11]
print([primes.first, primes.second, primes.third, primes.fourth, primes.fifth, primes.last])
// expect: [2, 3, 5, 7, 11, 11]
print([primes.at 9 ifAbsent { 0 }, primes.at 1.5 ifAbsent { 0 }, primes.indexOf 5, primes.contains 4])
// expect: [0, 0, 3, false]
try { primes.at 1.5 } catch { e -> print(e) }  // expect: BoundsError: index 1.5 is not an integer
try { [].first } catch { e -> print(e) }  // expect: BoundsError: index 1 is out of bounds: the collection is empty
try { primes.indexOf 4 } catch { e -> print(e.exception) }  // expect: NoSuchObject
print([primes.reversed, [1] ++ (2..3), [1] << [2], [2, 1].sorted])
// expect: [[11, 7, 5, 3, 2], [1, 2, 3], [1, 2], [1, 2]]
print([sequence.empty, sequence.with 1, list [1, 2] >> sequence])  // expect: [[], [1], [1, 2]]
print([primes.anySatisfy { n -> n > 7 }, primes.allSatisfy { n -> n.isOdd }])  // expect: [true, false]
print([1..3, 3.downTo 1, 3..1, range.from 2 to 3, (1..3).reversed])
// expect: [[1, 2, 3], [3, 2, 1], [], [2, 3], [3, 2, 1]]
def falling = range.from 9 downTo 5
print([falling.size, falling.at 2, falling.contains 5, falling.contains 4, falling.contains "5"])
// expect: [5, 8, true, false, false]
print([falling.anySatisfy { n -> n == 5 }, falling.allSatisfy { n -> n > 5 }])  // expect: [true, false]
print(falling.fold { digits, n -> digits * 10 + n } startingWith 0)  // expect: 98765
print([(1..2) == [1, 2], [1, 2] == (1..3), [1] == 1, (1..2).hash == [1, 2].hash])  // expect: [true, false, false, true]
try { 1..2.5 } catch { e -> print(e) }  // expect: RequestError: the ends of a range must be integers, not 1 and 2.5
(5..5).keysAndValuesDo { index, n -> print "{index} {n}" }  // expect: 1 5
print((1..1e12) == (1..1e12).reversed)  // expect: false
