// Declaring a name anywhere in the program turns its jumps back into requests.
def maybe = object {
    method &&(other) { "maybe {other.apply}" }
    method ..(other) { ["from", other] }
}
print(maybe && { "not" })                       // expect: maybe not
for (maybe .. "to") do { each -> print(each) }  // expect: from
// expect: to

class contrary { method if(condition) then(action) { "never" } }
print(object { inherit contrary; method ask { if (true) then { "yes" } } }.ask)  // expect: never
