// Lines, padding, and numbers for a table.

method show(text) { print(text.asDebugString) }

show("a\nb\r\n\nc".lines)       // expect: list ["a", "b", "", "c"]
show("a\r\n".lines)             // expect: list ["a"]
show("\n".lines)                // expect: list [""]
show("".lines)                  // expect: list []
show("a\rb".lines)              // expect: list ["a\rb"]

show("né".padLeftTo 4)          // expect: "  né"
show("😀".padRightTo 3)         // expect: "😀  "
show("long".padLeftTo 2)        // expect: "long"
show("long".padRightTo(-1))     // expect: "long"
show("ab".padRightTo 4 with ".")    // expect: "ab.."
show(2.5.padLeftTo 5)           // expect: "  2.5"
show(7.padLeftTo 3 with "0")    // expect: "007"
show((-7).padLeftTo 4 with "0") // expect: "-007"
show((-7).padLeftTo 4)          // expect: "  -7"

[0, 999, 999.999, -123456, 1234567.891, -infinity, 0 / 0].do { n -> print(n.asStringDecimals 2 thousands ",") }
// expect: 0.00
// expect: 999.00
// expect: 1,000.00
// expect: -123,456.00
// expect: 1,234,567.89
// expect: -infinity
// expect: NaN
print(1e9.asStringDecimals 0 thousands " ")     // expect: 1 000 000 000

try { "a".padLeftTo 2.5 } catch { e: RequestError -> print(e.message) }
// expect: a width must be a whole number, not 2.5
"a".padLeftTo 5 with "ab"       // expect error: padding must be a string of one character, not "ab"
