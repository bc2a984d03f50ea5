// Searching, slicing and splitting.
def text = "naïve banana"
print([text.indexOf "an", text.indexOf "an" startingAt 9, text.indexOf "x", text.indexOf ""])  // expect: [8, 10, 0, 1]
print([text.lastIndexOf "an", text.lastIndexOf "an" startingAt 9, text.lastIndexOf "x"])  // expect: [10, 8, 0]
print([text.indexOf "x" ifAbsent { "no" }, text.lastIndexOf "b" startingAt 3 ifAbsent { "no" }])  // expect: [no, no]
print(["a→b→c".indexOf "→c", "a→b".indexOf "b", "ab".indexOf "→"])  // expect: [4, 3, 0]
print([text.contains "ïve", text.startsWith "naï", text.endsWith "nan", "".endsWith "a"])
// expect: [true, true, false, false]
print([text.substringFrom 7, text.substringFrom 2 to 3, text.substringFrom 10 size 9])  // expect: [banana, aï, ana]
print([text.substringFrom 13, text.substringFrom 3 to 1].asDebugString)  // expect: sequence ["", ""]
try { text.substringFrom 14 } catch { e -> print(e.exception) }  // expect: BoundsError
print("a,b,,c,".split ",".asDebugString)  // expect: list ["a", "b", "", "c", ""]
print(["".split ",", "abc".split "", "abc".split "x"])  // expect: [list [], list [a, b, c], list [abc]]
print([text.replace "an" with "AN", "aaa".replace "aa" with "b"])  // expect: [naïve bANANa, ba]
try { text.indexOf 3 } catch { e -> print(e.exception) }  // expect: TypeError
