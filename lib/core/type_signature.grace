// The signatures of an interface, as programs see them.
//
// The compiler passes each as a record: [canonicalName, parameterNames, parameterTypeTexts, resultTypeText].
// Outside the library a fifth element is a block that answers the types of the parameters and then of the result.

type Signature = EqualityObject & interface {
    name -> String
    numericName -> String
    parameterNames -> Sequence⟦String⟧
    parameterTypes -> Sequence⟦Type⟧
    returnType -> Type
    arguments -> Sequence⟦Type⟧
    result -> Type
}

method untypedSignature(selector: String) -> Sequence is confidential {
    def count = selector.split "(".fold { total, part ->
        total + if (part.startsWith "_") then { part.split ",".size } else { 0 }
    } startingWith 0
    [selector, sequenceOf((1..count).map { _ -> "_" }), sequenceOf((1..count).map { _ -> "Unknown" }), "Unknown"]
}

method typesIn(record: Sequence) -> Sequence⟦Type⟧ is confidential {
    if (record.size == 5) then { return record.fifth.apply }
    sequenceOf((record.third ++ [record.fourth]).map { text -> libraryTypeSpelt(text) })
}

// A type parameter, like any name that `core` does not declare, stands for an unknown type.
method libraryTypeSpelt(text: String) -> Type is confidential {
    if (text == "Unknown") then { return Unknown }
    def base = text.split "⟦".first
    if (primitive.publicMethodNames(self).contains(base)) then { return primitive.perform(self, base, [], true) }
    named(text) parameters "" like(Unknown)
}

// An intersection may declare a name several times. Its method takes any of those parameters and meets every result.
class signatureOf(records: Sequence) -> Signature {
    use equality

    method name -> String { records.first.first }

    // Such as `at(1)put(1)`.
    method numericName -> String {
        def parts = name.split "("
        var text := parts.first
        for (2..parts.size) do { index ->
            def closing = parts.at(index).indexOf ")"
            text := "{text}({closing ÷ 2}{parts.at(index).substringFrom(closing)}"
        }
        text
    }

    method parameterNames -> Sequence⟦String⟧ {
        def given = records.first.second
        sequenceOf(given.indices.map { index ->
            if (given.at(index) == "_") then { "__{index}" } else { given.at(index) }
        })
    }

    method parameterTypes -> Sequence⟦Type⟧ {
        sequenceOf(records.first.second.indices.map { index ->
            mergedAt(index) by { left, right -> left | right }
        })
    }

    method returnType -> Type { mergedAt(parameterNames.size + 1) by { left, right -> left & right } }
    method arguments -> Sequence⟦Type⟧ { parameterTypes }
    method result -> Type { returnType }

    method mergedAt(position: Number) by(combine: Function2) -> Type is confidential {
        def choices = records.map { record -> typesIn(record).at(position) }
        choices.fold { whole, each ->
            if (whole == each) then { whole } else { combine.apply(whole, each) }
        } startingWith(choices.first)
    }

    // Like conformance, this is shallow.
    method ==(other: Object) -> Boolean { Signature.matches(other) && { name == other.name } }
    method hash -> Number { name.hash }
    method asString -> String { "{name} → {returnType.name}" }
}
