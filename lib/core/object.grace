// What every object can do, the equality traits, and the simplest built-in objects: `done` and blocks.

type Object = interface {
    asString -> String
    asDebugString -> String
}

type Done = interface {
    asString -> String
    asDebugString -> String
}

type EqualityObject = Object & interface {
    ==(other: Object) -> Boolean
    ≠(other: Object) -> Boolean
    hash -> Number
    ::(value: Object) -> Binding
    prefix== -> Pattern
}

type Function0⟦R⟧ = interface { apply -> R }
type Function1⟦A, R⟧ = interface { apply(a: A) -> R }
type Function2⟦A, B, R⟧ = interface { apply(a: A, b: B) -> R }
type Function3⟦A, B, C, R⟧ = interface { apply(a: A, b: B, c: C) -> R }

type Procedure0 = interface { apply -> Done }
type Procedure1⟦A⟧ = interface { apply(a: A) -> Done }
type Procedure2⟦A, B⟧ = interface { apply(a: A, b: B) -> Done }
type Procedure3⟦A, B, C⟧ = interface { apply(a: A, b: B, c: C) -> Done }

type Predicate0 = interface { apply -> Boolean }
type Predicate1⟦A⟧ = interface { apply(a: A) -> Boolean }
type Predicate2⟦A, B⟧ = interface { apply(a: A, b: B) -> Boolean }
type Predicate3⟦A, B, C⟧ = interface { apply(a: A, b: B, c: C) -> Boolean }

trait objectBehaviour {
    method asString -> String { primitive.describe(self) }
    method asDebugString -> String { self.asString }
    method basicAsString -> String is confidential { primitive.describe(self) }
    method isMe(other: Object) -> Boolean is confidential { primitive.identical(self, other) }
    method myIdentityHash -> Number is confidential { primitive.identityHash(self) }
}

// Equal objects must have equal hashes.
trait equality {
    method ==(other: Object) -> Boolean is required
    method hash -> Number is required
    method ≠(other: Object) -> Boolean { (self == other).not }
    method ::(value: Object) -> Binding { bindingOf(self, value) }
    method prefix== -> Pattern { patternEqualTo(self) }
    method prefix≠ -> Pattern is yielding { patternUnequalTo(self) }
}

trait identityEquality {
    use equality
    method ==(other: Object) -> Boolean { primitive.identical(self, other) }
    method hash -> Number { primitive.identityHash(self) }
}

trait doneBehaviour {
    method asString -> String { "done" }
}

trait blockBehaviour {
    use identityEquality
    use patternOperators
    method asString -> String { "a block" }
}

// The result depends on the order of the two, and stays a small integer however often it is combined again.
method hashCombine(left: Number, right: Number) -> Number { primitive.bitXor(primitive.numberHash(left), right) }

method unfinishedCode -> None { ProgrammingError.raise "an ellipsis (...) was evaluated: the code is unfinished" }

method memoTable -> Dictionary { hashedDictionary }

// Any pattern can be a type argument, even one that has no `==`.
method memoKeyForType(argument: Object) -> EqualityObject {
    if (primitive.isType(argument)) then { argument } else { identityKeyFor(argument) }
}

class identityKeyFor(object': Object) -> EqualityObject is confidential {
    use equality
    method identified -> Object { object' }
    method hash -> Number { primitive.identityHash(object') }

    method ==(other: Object) -> Boolean {
        primitive.haveOneLayout(self, other) && { primitive.identical(object', other.identified) }
    }
}

type Greater is confidential = interface { >(other: Object) -> Boolean }
method hasGreaterThan(candidate: Object) -> Boolean { Greater.matches(candidate) }
