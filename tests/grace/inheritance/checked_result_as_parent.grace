// A result type is checked on a finished object, never on a parent.
type Named = interface { name }
class unnamed -> Named { }
print(object { inherit unnamed; method name { "heir" } }.name)  // expect: heir
unnamed  // expect error: TypeError
