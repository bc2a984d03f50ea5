// Bindings: immutable pairs of a key and a value.

type Binding⟦K, T⟧ = interface {
    key -> K
    value -> T
}

once method bindingFactory -> Object {
    object {
        method key(key: Object) value(value: Object) -> Binding { bindingOf(key, value) }
        method asString -> String { "the binding factory" }
    }
}

class bindingOf(givenKey: Object, givenValue: Object) -> Binding {
    use equality
    def key: Unknown is public = givenKey
    def value: Unknown is public = givenValue

    method ==(other: Object) -> Boolean {
        if (Binding.matches(other).not) then { return false }
        if (key == other.key) then { value == other.value } else { false }
    }

    method hash -> Number { hashCombine(key.hash, value.hash) }
    method asString -> String { "{key}::{value}" }
    method asDebugString -> String { "{key.asDebugString}::{value.asDebugString}" }
}
