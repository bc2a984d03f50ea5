import "packed" as packed

print [packed.doubles.new 2, packed.integers.new 1, packed.bytes.new 0]
// expect: [doubles [0, 0], integers [0], bytes []]
print [packed.doubles.withAll [1, 0.5], packed.integers.withAll(list [-1, 2]), (1..3) >> packed.bytes]
// expect: [doubles [1, 0.5], integers [-1, 2], bytes [1, 2, 3]]
print(packed.bytes.withAll((1..9).filter { n -> n.isEven }))  // expect: bytes [2, 4, 6, 8]
print(packed.doubles.withAll(packed.bytes.withAll [255]))     // expect: doubles [255]
print(packed.bytes)                                           // expect: the packed.bytes factory
print((packed.doubles.withAll [1 / 3]).asDebugString)         // expect: doubles [0.3333333333333333]

def numbers = packed.integers.withAll [3, 1, 2]
def copy = numbers.copy
print(copy.fill 7.at 2 put 8)  // expect: integers [7, 8, 7]
print(numbers)                 // expect: integers [3, 1, 2]

// It has the methods of a sequence.
print [numbers.size, numbers.isEmpty, numbers.first, numbers.last, numbers.at 4 ifAbsent { "none" }]
// expect: [3, false, 3, 2, none]
print [numbers.sorted, numbers.reversed, numbers ++ [0.5], numbers.map { n -> n / 2 } >> list]
// expect: [[1, 2, 3], [2, 1, 3], [3, 1, 2, 0.5], list [1.5, 0.5, 1]]
print [numbers.contains 2, numbers.indexOf 1, numbers.fold { sum, n -> sum + n } startingWith 0]
// expect: [true, 2, 6]
print [numbers == [3, 1, 2], [3, 1, 2] == numbers, numbers == packed.doubles.withAll(numbers), numbers == copy]
// expect: [true, true, true, false]
print [numbers.hash == [3, 1, 2].hash, packed.PackedArray.matches(numbers), Sequence.matches(numbers)]
// expect: [true, true, true]

// Its size is fixed, so an iteration may change it.
numbers.do { _ -> numbers.at 3 put 9 }
print(numbers.iterator.next + numbers.last)  // expect: 12

// The ends of each range.
print(packed.integers.withAll [-2147483648, 2147483647, 0.5 * 4])  // expect: integers [-2147483648, 2147483647, 2]
print(packed.bytes.withAll [0, 127, 128, 255])                     // expect: bytes [0, 127, 128, 255]
def odd = packed.doubles.withAll [-0, 0 / 0, -infinity, 2 ^ 53]
print [1 / odd.first, odd.second.isNaN, odd.third, odd.fourth]     // expect: [-infinity, true, -infinity, 9007199254740992]

// Integers and bytes hold negative zero as zero.
print [1 / (packed.integers.withAll [0 * -1]).first, 1 / (packed.bytes.new 1.fill(-0)).first]
// expect: [infinity, infinity]
