import "io" as io
import "json" as json

def value = json.parse ‹ {"a": [1, -2.5e1, true, null], "b": {}, "é\n\ud83d\ude00": "x", "a b": [], "b": 2} ›
print(value.asDebugString)  // expect: dictionary ["a"::list [1, -25, true, null], "b"::2, "é\n😀"::"x", "a b"::list []]
print(json.format(value))   // expect: {"a":[1,-25,true,null],"b":2,"é\n😀":"x","a b":[]}
print(value.at "a".last == json.null)                   // expect: true
print(json.format(dictionary ["r"::(1..2), "e"::dictionary.empty, "s"::[set [json.null]]]) indentedBy 2)
// expect: {
// expect:   "r": [
// expect:     1,
// expect:     2
// expect:   ],
// expect:   "e": {},
// expect:   "s": [
// expect:     [
// expect:       null
// expect:     ]
// expect:   ]
// expect: }

// What is read is an ordinary dictionary, of any size.
def sizes = (0..20) ++ [127, 128, 129, 300]
print(sizes.allSatisfy { size ->
    def made = dictionary((1..size).map { n -> "k{n}"::n })
    def read = json.parse(json.format(made))
    def wasEqual = (read == made) && (made == read)
    [made, read].do { each -> each.at "new" put 0.removeKey "k1" ifAbsent { }.at "newer" put 1 }
    wasEqual && (read.bindings == made.bindings)
})                                                      // expect: true
print([255, 256, 257, 600].allSatisfy { size -> json.parse(json.format(1..size)) == (1..size) })    // expect: true

def numbers = [0.1 + 0.2, 1 / 3, 5e-324, 1.7976931348623157e308, 2 ^ 53, 2 ^ 64, -(2 ^ 31), 2.2250738585072011e-308]
print(json.parse(json.format(numbers)) == numbers)      // expect: true
print(json.format [1 / 3, 1e21, 4 / 2])                 // expect: [0.3333333333333333,1e+21,2]
print(1 / json.parse(json.format(-1 / infinity)))       // expect: -infinity
def strings = ["", "[", "\{", "\"\\/", "\u0000\u001f\u007f\u00ff", "\uFEFF", ("long " * 50) ++ "😀"]
print(json.parse(json.format(strings) indentedBy 1) == strings)     // expect: true

method fault(action) { try { action.apply } catch { e -> print(e) } }
method refuse(text) { try { json.parse(text) } catch { e: json.FormatError -> print(e.message) } }
refuse "[\"é😀\",\r\n \"é\" 2]"     // expect: line 2, column 6 of the text: expected `,` or `]`
refuse "[1,]"           // expect: line 1, column 4 of the text: a comma must be followed by another item
refuse "[1, 2\n"        // expect: line 1, column 6 of the text: the text ends before its value does
refuse " "              // expect: line 1, column 1 of the text: there is no value
refuse "1\n2"           // expect: line 2, column 1 of the text: there is more after the value
refuse "[NaN]"          // expect: line 1, column 2 of the text: expected a value
refuse "[é]"            // expect: line 1, column 2 of the text: expected a value
refuse ‹{a: 1}›         // expect: line 1, column 2 of the text: expected a key in double quotes
refuse ‹['a']›          // expect: line 1, column 2 of the text: a string in JSON needs double quotes
refuse "[1 /* no */]"   // expect: line 1, column 4 of the text: JSON has no comments
refuse "[1e999]"        // expect: line 1, column 6 of the text: number out of range
refuse "\"a\nb\""
// expect: line 1, column 3 of the text: a string must have an escape for a line break, a tab or another control character
try { json.parse "\n  x" } catch { e -> print [e.data.line, e.data.column] }    // expect: [2, 3]

method nested(depth) { ("[" * depth) ++ ("]" * depth) }
def deepest = json.parse(nested 1000)
print(json.format(deepest) == nested 1000)              // expect: true
refuse(nested 9999)     // expect: line 1, column 1001 of the text: JSON may nest only 1000 deep
fault { json.format [deepest] }     // expect: RequestError: JSON may nest only 1000 deep; does a collection contain itself?
def cycle = dictionary.empty
fault { json.format(cycle.at "me" put(cycle)) }
// expect: RequestError: JSON may nest only 1000 deep; does a collection contain itself?
fault { json.format [0 / 0] }       // expect: RequestError: JSON has no number NaN
fault { json.format(infinity) }     // expect: RequestError: JSON has no number infinity
fault { json.format(dictionary [1::2]) }    // expect: TypeError: a key in JSON must be a string, not 1; use its asString
fault { json.format [1 @ 2] }
// expect: TypeError: JSON cannot hold (1@2), which is not a string, a number, a Boolean, json.null, a dictionary or another collection

// A refused value leaves the file as it was.
json.write(value) to "value.json" indentedBy 4
try { json.write [1, done] to "value.json" } catch { _: TypeError -> print "refused" }  // expect: refused
print(json.read "value.json" == value)                  // expect: true
json.write "é" to(io.open("wide.json", "w") encoding "utf-16")
print(json.read "wide.json" ++ json.read(io.open("wide.json", "r")))    // expect: éé
print(json.parse "\uFEFF[1]")                           // expect: list [1]
json.write [1] to(io.output)                            // expect: [1]
io.open("bad.json", "w").write "[\n?"
json.read "bad.json"                    // expect error: FormatError: line 2, column 1 of "bad.json": expected a value
