// The debug string of a sequence or a range names its kind.
print(["a", [1]].asDebugString)     // expect: sequence ["a", sequence [1]]
print((-1..7).asDebugString)        // expect: range.from -1 to 7
print(7.downTo 3.asDebugString)     // expect: range.from 7 downTo 3
print((1..0).asDebugString)         // expect: range.from 1 to 0
