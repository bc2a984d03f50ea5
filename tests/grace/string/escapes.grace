// Stretches of ordinary characters are copied whole, before, between and after those that change.
print("plain".quoted ++ "".quoted)                      // expect: plain
print("\n\tab\\cd\{\}\"".quoted)                        // expect: \n\tab\\cd\{\}\"
print("\{a\}\l\_\u007f\u009f¡z".asDebugString)          // expect: "{a}\l\_\u007f\u009f¡z"
print("it's A ßig 2nd-rate Day".capitalized)            // expect: It's A SSig 2nd-Rate Day
print ["".startsWithPeriod, ".a".startsWithPeriod, "a.".startsWithPeriod]   // expect: [false, true, false]
print ["abc".substringFrom 2 size 9, "abc".substringFrom 4 size 9]          // expect: [bc, ]
