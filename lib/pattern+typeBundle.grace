// The standard names for patterns and types, as a trait for a dialect that has only part of the standard one.
//
// `standardBundle` declares them again rather than use this, so that start-up loads no more modules.

// Its names yield, so it can be used beside `standardBundle.open`.
method open -> Unknown {
    object is yielding {
        type Pattern = core.Pattern
        type Type⟦T⟧ = core.Type⟦T⟧
        type Interface⟦T⟧ = core.Interface⟦T⟧
        type Signature = core.Signature

        trait BasePattern { use core.patternOperators }
        method singleton -> Pattern & EqualityObject { core.singletonNamed "a singleton" }
        method singleton(name: String) -> Pattern & EqualityObject { core.singletonNamed(name) }
        method AndPattern(left: Pattern, right: Pattern) -> Pattern { core.patternOfBoth(left, right) }
        method OrPattern(left: Pattern, right: Pattern) -> Pattern { core.patternOfEither(left, right) }
        method NotPattern(negated: Pattern) -> Pattern { core.patternOfNot(negated) }
    }
}
