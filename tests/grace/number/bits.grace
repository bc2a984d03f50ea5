// The bit operations work on 32-bit integers.
print([12.bitAnd(10), 12.bitOr(10), 12.bitXor(10), 12.bitNot])  // expect: [8, 14, 6, -13]
print([1.bitShiftLeft(4), 1.bitShiftLeft(31)])  // expect: [16, -2147483648]
print([(-16).bitShiftRight(2), (-16).bitShiftRightUnsigned(28)])  // expect: [-4, 15]
print(0xFFFFFFFF.bitAnd(0xFF))  // expect: 255
try { 1.bitAnd "1" } catch { e -> print(e.exception) }  // expect: TypeError
