// The ways to write a number.
print([1 / 3, 2.50, 1e6, infinity, -infinity, 0 / 0])  // expect: [0.333333, 2.5, 1000000, infinity, -infinity, NaN]
print((0.1 + 0.2).asDebugString)  // expect: 0.30000000000000004
print([2.5.asStringDecimals 0, 0.125.asStringDecimals 2, 3.asStringDecimals 2])  // expect: [3, 0.13, 3.00]
print((-1.005).asStringDecimals 1)  // expect: -1.0
try { 1.asStringDecimals 21 } catch { e -> print(e.exception) }  // expect: RequestError
print([5.inBase 2, 255.inBase 16, 0.inBase 7, (-35).inBase 36, 2.75.inBase 2])  // expect: [101, ff, 0, -z, 10.11]
try { 5.inBase 1 } catch { e -> print(e) }  // expect: RequestError: the base must be an integer in 2..36, not 1
