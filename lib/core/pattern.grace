// Patterns, the operators that combine them, and the errors of `match`.

type Pattern = Object & interface {
    matches(subject: Object) -> Boolean
    &(other: Pattern) -> Pattern
    |(other: Pattern) -> Pattern
    prefix¬ -> Pattern
    isType -> Boolean
}

// Makes a pattern of any object that has `matches(_)`.
trait patternOperators {
    method &(other: Pattern) -> Pattern { patternOfBoth(self, other) }
    method |(other: Pattern) -> Pattern { patternOfEither(self, other) }
    method prefix¬ -> Pattern { patternOfNot(self) }
    method isType -> Boolean { false }
}

// An object that cannot be compared with the receiver fails to match, rather than raising an error.
trait orderPatterns {
    method isOrderedWith(other: Object) -> Boolean is required
    method prefix< -> Pattern { pattern("<", self) testing { it -> self.isOrderedWith(it) && { it < self } } }
    method prefix≤ -> Pattern { pattern("≤", self) testing { it -> self.isOrderedWith(it) && { it ≤ self } } }
    method prefix> -> Pattern { pattern(">", self) testing { it -> self.isOrderedWith(it) && { it > self } } }
    method prefix≥ -> Pattern { pattern("≥", self) testing { it -> self.isOrderedWith(it) && { it ≥ self } } }
    method prefix≠ -> Pattern { patternUnequalTo(self) }
}

class pattern(operator: String, operand: Object) testing(condition: Predicate1) -> Pattern {
    use patternOperators
    method matches(subject: Object) -> Boolean { condition.apply(subject) }
    method asString -> String { operator ++ operand.asDebugString }
}

class patternEqualTo(expected: EqualityObject) -> Pattern {
    use patternOperators
    method matches(subject: Object) -> Boolean { expected == subject }
    method asString -> String { "=={expected.asDebugString}" }
}

method patternUnequalTo(unwanted: EqualityObject) -> Pattern { pattern("≠", unwanted) testing { it -> unwanted ≠ it } }

class patternOfBoth(left: Pattern, right: Pattern) -> Pattern {
    use patternOperators
    method matches(subject: Object) -> Boolean {
        if (left.matches(subject)) then { right.matches(subject) } else { false }
    }
    method asString -> String { "({left} & {right})" }
}

class patternOfEither(left: Pattern, right: Pattern) -> Pattern {
    use patternOperators
    method matches(subject: Object) -> Boolean {
        if (left.matches(subject)) then { true } else { right.matches(subject) }
    }
    method asString -> String { "({left} | {right})" }
}

class patternOfNot(negated: Pattern) -> Pattern {
    use patternOperators
    method matches(subject: Object) -> Boolean { negated.matches(subject).not }
    method asString -> String { "¬{negated}" }
}

// An object that is a pattern for itself alone.
class singletonNamed(label: String) -> Pattern & EqualityObject {
    use patternOperators
    use identityEquality
    method matches(subject: Object) -> Boolean { primitive.identical(self, subject) }
    method asString -> String { label }
}

method noCaseMatches(subject: Object) -> None {
    MatchError.raise "no case matches {excerptOf(subject)}, and there is no else" with(subject)
}

method cases(earlier: Number, later: Number) bothMatch(subject: Object) -> None {
    MatchError.raise "cases {earlier} and {later} both match {excerptOf(subject)}; only one case may" with(subject)
}
