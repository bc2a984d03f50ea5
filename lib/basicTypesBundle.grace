// The standard names for the simplest types, as a trait for a dialect that has only part of the standard one.
//
// `standardBundle` declares them again rather than use this, so that start-up loads no more modules.

// Its names yield, so it can be used beside `standardBundle.open`.
method open -> Unknown {
    object is yielding {
        type Object = core.Object
        type Done = core.Done
        type None = core.None
        type Number = core.Number
        type String = core.String
        type Boolean = core.Boolean
        type PredicateOrBoolean = core.PredicateOrBoolean
        type SelfType = Unknown
        type ExceptionKind = core.ExceptionKind
        type ExceptionPacket = core.ExceptionPacket

        type Function0⟦R⟧ = core.Function0⟦R⟧
        type Function1⟦A, R⟧ = core.Function1⟦A, R⟧
        type Function2⟦A, B, R⟧ = core.Function2⟦A, B, R⟧
        type Function3⟦A, B, C, R⟧ = core.Function3⟦A, B, C, R⟧

        type Procedure0 = core.Procedure0
        type Procedure1⟦A⟧ = core.Procedure1⟦A⟧
        type Procedure2⟦A, B⟧ = core.Procedure2⟦A, B⟧
        type Procedure3⟦A, B, C⟧ = core.Procedure3⟦A, B, C⟧

        type Predicate0 = core.Predicate0
        type Predicate1⟦A⟧ = core.Predicate1⟦A⟧
        type Predicate2⟦A, B⟧ = core.Predicate2⟦A, B⟧
        type Predicate3⟦A, B, C⟧ = core.Predicate3⟦A, B, C⟧
    }
}
