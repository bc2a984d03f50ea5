// The standard names for equality and bindings, as a trait for a dialect that has only part of the standard one.
//
// `standardBundle` declares them again rather than use this, so that start-up loads no more modules.

// Its names yield, so it can be used beside `standardBundle.open`.
method open -> Unknown {
    object is yielding {
        type EqualityObject = core.EqualityObject
        type Binding⟦K, T⟧ = core.Binding⟦K, T⟧

        trait equality { use core.equality }
        trait identityEquality { use core.identityEquality }
        method hashCombine(left: Number, right: Number) -> Number { core.hashCombine(left, right) }
        once method binding⟦K, T⟧ -> interface { key(key: K) value(value: T) -> Binding⟦K, T⟧ } { core.bindingFactory }
    }
}
