// What an heir declares does not change the meaning of a name under a run-time parent.
class plain { }
class base(label, maker) {
    inherit maker.apply
    method show { print(label) }
}
class heir {
    inherit base("parameter", { plain })
    method label { "heir" }
    method print(text) { }
}
heir.show  // expect: parameter
