// Primitive arrays count from 0, and their slots start unset.
def slots = primitiveArray.new 4
slots.at 0 put 9
slots.at 1 put 4
slots.at 3 put 1
print(slots)  // expect: primitiveArray [4: 9, 4, ‹undefined›, 1]
print([slots.size, slots.at 3, list(slots), slots.iterator.next])  // expect: [4, 1, list [9, 4, 1], 9]
try { slots.at 2 } catch { e -> print(e.exception) }  // expect: UninitializedVariable
try { slots.at 4 put 0 } catch { e -> print(e) }  // expect: BoundsError: index 4 is out of bounds 0..3
print(slots.sortInitial 2 by { a, b -> a - b })  // expect: primitiveArray [4: 4, 9, ‹undefined›, ‹undefined›]
try { primitiveArray.new(-1) } catch { e -> print(e.exception) }  // expect: RequestError
