// Booleans, and the other objects that may stand as a condition.

type Boolean = EqualityObject & Pattern & interface {
    not -> Boolean
    prefix! -> Boolean
    &&(other: PredicateOrBoolean) -> Boolean
    ||(other: PredicateOrBoolean) -> Boolean
    ifTrue(action: Function0) -> Unknown
    ifFalse(action: Function0) -> Unknown
    ifTrue(action: Function0) ifFalse(otherwise: Function0) -> Unknown
    ifFalse(action: Function0) ifTrue(otherwise: Function0) -> Unknown
}

type PredicateOrBoolean = Predicate0 | Boolean

type TruthValue = interface { ifTrue(action: Function0) ifFalse(otherwise: Function0) -> Unknown }

type Condition = PredicateOrBoolean | TruthValue

trait booleanBehaviour {
    use equality
    use patternOperators

    method not -> Boolean { primitive.not(self) }
    method prefix! -> Boolean { primitive.not(self) }

    method &&(other: PredicateOrBoolean) -> Boolean is primitive "and" {
        if (self) then { valueOfOperand(other) } else { false }
    }

    method ||(other: PredicateOrBoolean) -> Boolean is primitive "or" {
        if (self) then { true } else { valueOfOperand(other) }
    }

    method ifTrue(action: Function0) -> Unknown { if (self) then { action.apply } else { done } }
    method ifFalse(action: Function0) -> Unknown { if (self) then { done } else { action.apply } }

    method ifTrue(action: Function0) ifFalse(otherwise: Function0) -> Unknown {
        if (self) then { action.apply } else { otherwise.apply }
    }

    method ifFalse(action: Function0) ifTrue(otherwise: Function0) -> Unknown {
        if (self) then { otherwise.apply } else { action.apply }
    }

    method ==(other: Object) -> Boolean {
        if (primitive.isBoolean(other)) then { return primitive.identical(self, other) }
        if (TruthValue.matches(other)) then { primitive.identical(self, truthOf(other)) } else { false }
    }

    method hash -> Number { if (self) then { 1231 } else { 1237 } }
    method matches(subject: Object) -> Boolean { primitive.identical(self, subject) }
    method asString -> String { if (self) then { "true" } else { "false" } }
}

method valueOfOperand(operand: PredicateOrBoolean) -> Boolean is confidential {
    if (primitive.blockArity(operand) == 0) then { operand.apply } else { truthOf(operand) }
}

// A condition may be a Boolean, an object that behaves as one, or a block that answers either.
method truthOf(condition: Object) -> Boolean {
    if (primitive.isBoolean(condition)) then { return condition }
    if (Predicate0.matches(condition)) then { return truthOf(condition.apply) }
    if (TruthValue.matches(condition)) then { return truthOf(condition.ifTrue { true } ifFalse { false }) }
    TypeError.raise "the condition is {excerptOf(condition)}, which does not have type Boolean"
}

method loopConditionIsNotABlock -> None {
    TypeError.raise "the condition of a loop must be a block, so that it can be tested again: write it in braces"
}
