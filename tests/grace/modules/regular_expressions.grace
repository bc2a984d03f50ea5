import "regularExpression" as re

method show(source) in(text) { print(re.fromString(source) modifiers "i".separateMatches(text)) }

show ‹\d+› in "é12 ٣ 7"             // expect: ["12" at 2, "7" at 7]
show ‹(\w)\1(?!s)› in "Ooss see"    // expect: ["ss" at 3, "ee" at 7]
show ‹[[\-\w]+\/› in "a-[/"         // expect: ["a-[/" at 1]
show ‹\101\u0042› in "ab"           // expect: ["ab" at 1]
show ‹x*› in "éx"                   // expect: ["" at 1, "x" at 2, "" at 3]
print(re.fromString "a." modifiers "g".allMatches "aab")            // expect: ["aa" at 1, "ab" at 2]
print(re.fromString "a.".allMatches "aab")                          // expect: ["aa" at 1]
print(re.fromString "(a)|(b)".allMatches "b".first.group(1).size)    // expect: 0
print(re.fromString "^b" modifiers "m".firstMatchingPosition "a\nb" ifNone { 0 })   // expect: 3
print(match (3) case { _: re.fromString "3" -> "text" } else { "no text" })         // expect: no text
re.fromString "(a"                  // expect error: Unterminated group
