import "regularExpression" as re

method split(text) at(source) { print(re.fromString(source).split(text).asDebugString) }

split "a, b ,c" at ‹\s*,\s*›    // expect: list ["a", "b", "c"]
split ",a,,b," at ‹,›           // expect: list ["", "a", "", "b", ""]
split "a😀c" at ‹›              // expect: list ["a", "😀", "c"]
split "ab" at ‹a*›              // expect: list ["", "b"]
split "oneTwoThree" at ‹(?=[A-Z])›  // expect: list ["one", "Two", "Three"]
split "a1b" at ‹(\d)›           // expect: list ["a", "b"]
split "abc" at ‹x›              // expect: list ["abc"]
split "" at ‹x›                 // expect: list []

def pair = re.fromString ‹(?<key>\w+)=(\d+)›
print(pair.replaceIn "a=1, bc=23." with "$1")                                   // expect: $1, $1.
print(pair.replaceIn "a=1, bc=23." with { m -> "{m.group 2}:{m.group "key"}" }) // expect: 1:a, 23:bc.
print(pair.replaceIn "a=1" with { m -> m.group 2.asNumber + 1 })                // expect: 2
print(pair.replaceIn "nothing" with "x")                                        // expect: nothing
print(re.fromString ‹x*›.replaceIn "axb" with "-")                              // expect: -a--b-
print((re.fromString ‹^› modifiers "m").replaceIn "a\nb" with "> ".lines)       // expect: list [> a, > b]
pair.replaceIn "a=1" with 3     // expect error: a replacement must be a string, or a block that takes a match, not 3
