// Work on two plain tables uses the hashes that they have stored.
var hashes := 0
class key(number) {
    use equality
    method value { number }
    method ==(other) { number == other.value }
    method hash {
        hashes := hashes + 1
        number % 50
    }
    method asString { number.asString }
}

// These are large enough to be sifted, their hashes collide, and one has gaps.
def low = (1..100).map { n -> key(n) } >> set
def high = 190.downTo(91).map { n -> key(n) } >> set
low.remove(key 1).remove(key 95)
hashes := 0
print(low ** high)                                      // expect: set [91, 92, 93, 94, 96, 97, 98, 99, 100]
print [(low ++ high).size, (low -- high).size, (high -- low).first, low.copy.addAll(high).size]
// expect: [189, 89, 190, 189]
print [low.copy == low, low.isSubset(low ++ high), low.isSuperset(high), (low -- low).isEmpty]
// expect: [true, true, false, true]
print(hashes)                                           // expect: 0
print((low ++ high).contains(key 95))                   // expect: true

def left = dictionary [key 1::"a", key 51::"b", key 2::"c"]
def right = dictionary [key 3::"d", key 51::"e"]
hashes := 0
print(left ++ right)                                    // expect: dictionary [1::a, 51::e, 2::c, 3::d]
print(left -- right)                                    // expect: dictionary [1::a, 2::c]
print [left.copy == left, (left ++ right) == (right ++ left)]  // expect: [true, false]
print(hashes)                                           // expect: 0

// A copy is a table of its own, even when it starts full.
def four = set [1, 2, 3, 4]
print [four.copy.add 5.remove 1, four]                  // expect: [set [2, 3, 4, 5], set [1, 2, 3, 4]]

// A table that is sized ahead for duplicates, or for too few, works as any other.
print(set(list.withSize 5000 filledWith 7).add 8)       // expect: set [7, 8]
print(set(list(1..5000)).size)                          // expect: 5000
print(dictionary(list((1..99).map { n -> n.isOdd::n })))    // expect: dictionary [true::99, false::98]

// An heir's own methods still see every element.
def doubling = object {
    inherit set.empty
        alias plainAdd(_) = add(_)
    method add(number) is override { plainAdd(number * 2) }
}
print(doubling.addAll(four))                            // expect: set [2, 4, 6, 8]

// Replacing values in bulk is a change that an iterator notices.
def values = left.iterator
left.addAll(left.copy)
values.next                                             // expect error: ConcurrentModification
