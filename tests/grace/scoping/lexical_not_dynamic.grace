// An implicit request is resolved where it is written, whatever an heir declares.
method origin { "module" }
class base { method ask { origin } }
class heir { inherit base; method origin { "heir" } }
print(heir.ask)  // expect: module
