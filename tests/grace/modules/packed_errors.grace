import "packed" as packed

method show(action) { try { action.apply } catch { problem -> print "{problem.exception}: {problem.message}" } }

show { packed.bytes.new(-1) }       // expect: RequestError: the size of a packed array must be a whole number, not -1
show { packed.bytes.new 1.5 }       // expect: RequestError: the size of a packed array must be a whole number, not 1.5
show { packed.bytes.new "2" }       // expect: RequestError: the size of a packed array must be a whole number, not "2"
show { packed.doubles.new 1e12 }    // expect: OutOfMemory: there is no room for a collection of 1000000000000 elements

def bytes = packed.bytes.withAll [1, 2]
show { bytes.at 0 }                 // expect: BoundsError: index 0 is out of bounds 1..2
show { bytes.at 1.5 }               // expect: BoundsError: index 1.5 is not an integer
show { bytes.at 3 put 1 }           // expect: BoundsError: index 3 is out of bounds 1..2
show { bytes.at 3 put 256 }         // expect: BoundsError: index 3 is out of bounds 1..2
show { (packed.bytes.new 0).first } // expect: BoundsError: index 1 is out of bounds: the collection is empty

method kindOf(action) { try { action.apply } catch { problem -> problem.exception } }
print [kindOf { bytes.at "1" }, kindOf { bytes.at 1 put "1" }, kindOf { packed.doubles.withAll [true] }]
// expect: [TypeError, TypeError, TypeError]
print [kindOf { bytes.add 1 }, kindOf { packed.bytes.withAll 3 }]  // expect: [NoSuchMethod, NoSuchMethod]

[256, -1, 1.0000001].do { each -> show { bytes.fill(each) } }
// expect: RequestError: packed bytes are whole numbers from 0 to 255, and cannot hold 256
// expect: RequestError: packed bytes are whole numbers from 0 to 255, and cannot hold -1
// expect: RequestError: packed bytes are whole numbers from 0 to 255, and cannot hold 1.0000001
print(bytes)  // expect: bytes [1, 2]

show { packed.integers.withAll [2147483648] }
// expect: RequestError: packed integers are whole numbers from -2147483648 to 2147483647, and cannot hold 2147483648
print([-2147483649, 0 / 0, infinity].map { each -> kindOf { packed.integers.withAll [each] } } >> sequence)
// expect: [RequestError, RequestError, RequestError]

// A compiled loop stops at the first element that does not fit, and has stored those before it.
method count(target, from) { for (1..target.size) do { index -> target.at(index) put(from + index) } }
repeat 450 times { count(packed.bytes.new 20, 0) }
def overflowing = packed.bytes.new 20
print(kindOf { count(overflowing, 244) })  // expect: RequestError
print(overflowing)  // expect: bytes [245, 246, 247, 248, 249, 250, 251, 252, 253, 254, 255, 0, 0, 0, 0, 0, 0, 0, 0, 0]
