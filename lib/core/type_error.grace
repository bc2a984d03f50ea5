// The TypeError for a value that fails an annotation. It names the methods that the value lacks.

method value(culprit: Object) failsType(expected: Pattern) role(text: String) -> None {
    reject(culprit) against(expected) called(nameOfPattern(expected)) role(text)
}

// For an annotation that is a type parameter.
method value(culprit: Object) failsType(expected: Pattern) named(parameter: String) role(text: String) -> None {
    reject(culprit) against(expected) called "{parameter} (= {nameOfPattern(expected)})" role(text)
}

method reject(culprit: Object) against(expected: Pattern) called(name: String) role(text: String) -> None
        is confidential {
    def complaint = "{text} is {excerptOf(culprit)}, which does not have type {name}"
    TypeError.raise(complaint ++ shortfallOf(culprit) against(expected)) with(culprit)
}

method nameOfPattern(expected: Pattern) -> String is confidential {
    if (primitive.isType(expected)) then { expected.name } else { expected.asString }
}

method argument(culprit: Object) of(selector: String) isNot(expected: Type) -> None {
    value(culprit) failsType(expected) role "the argument of '{selector}'"
}

// Of a variant's alternatives, this reports the one that the value comes nearest to.
method shortfallOf(culprit: Object) against(expected: Pattern) -> String is confidential {
    if (primitive.isType(expected).not || { expected.isNone }) then { return "" }
    def shortfalls = alternativesOf(expected).map { signatures ->
        listOf(nameSetOf(signatures.filter { each -> interfaceOf [each].matches(culprit).not }))
    }
    def missing = shortfalls.sortedBy { left, right -> left.size - right.size }.first
    if (missing.isEmpty) then { return "" }
    // Nobody means to give a string the methods of a number, so a long list of them would only distract.
    if ((missing.size > 8) && { isPlainValue(culprit) }) then { return "" }
    def extensions = missing.filter { each -> primitive.yieldingMethodNames(culprit).contains(each) }
    if (extensions.isEmpty.not) then {
        return "; its {extensions.first} is an extension of the library, which does not count for a type"
    }
    if (missing.size == 1) then { return "; it is missing method {missing.first}" }
    def shown = joined(listOf(missing) upTo(8)) by ", "
    if (missing.size ≤ 8) then { return "; it is missing methods {shown}" }
    "; it is missing methods {shown} and {missing.size - 8} more"
}

method isPlainValue(candidate: Object) -> Boolean is confidential {
    primitive.isNumber(candidate) || primitive.isString(candidate) || primitive.isBoolean(candidate)
        || primitive.identical(candidate, done)
}
