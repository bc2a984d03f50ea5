// A generalised method overrides those with its prefix; an ordinary one takes only its own name.
class base {
    method go(a) via(b) { "base" }
    method sum(a) *and(b) { "many" }
}
def heir = object {
    inherit base
    method go(a) *via(b) { "heir" }
    method sum(a) { "one" }
}
print "{heir.go 1 via 2} {heir.sum 1} {heir.sum 1 and 2}"  // expect: heir one many
