// Where a program declares the word, a body that reads it is an ordinary one.
class input { method isNeeded { false } }
class field(required) {
    inherit input
    method isNeeded { required }
}
print(field(true).isNeeded)  // expect: true
