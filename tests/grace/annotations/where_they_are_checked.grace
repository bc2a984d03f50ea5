method refuses(action) { try { action.apply; "accepted" } catch { _: TypeError -> "refused" } }
method parameter(n: Number) { }
method result(value) -> Number | Boolean { [value].do { each -> return each } }
method variable(value) { var n: Number := 0; { n := value }.apply }
method generic⟦T⟧(value: T) { }
def holder = object { var field: String is public := "" }

print(refuses { parameter "1" })             // expect: refused
print(refuses { result(true) })              // expect: accepted
print(refuses { result "1" })                // expect: refused
print(refuses { variable "1" })              // expect: refused
print(refuses { holder.field := 1 })         // expect: refused
print(refuses { generic "1" })               // expect: accepted
print(refuses { generic⟦Number⟧ "1" })       // expect: refused
print(refuses { { 0 -> 0 }.apply 1 })        // expect: refused
print(refuses { for (1..2) do { s: String -> } })  // expect: refused
