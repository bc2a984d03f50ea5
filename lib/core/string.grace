// Strings: immutable sequences of characters, each of which is itself a string of size 1.

type String = EqualityObject & Pattern & Collection⟦String⟧ & interface {
    at(index: Number) -> String
    at(index: Number) ifAbsent(action: Function0) -> Unknown
    second -> String
    third -> String
    fourth -> String
    fifth -> String
    last -> String
    indices -> Sequence⟦Number⟧
    keys -> Sequence⟦Number⟧
    keysAndValuesDo(action: Function2⟦Number, String, Unknown⟧) -> Done
    reversed -> String
    contains(sought: String) -> Boolean
    indexOf(sought: String) -> Number
    indexOf(sought: String) ifAbsent(action: Function0) -> Unknown
    *(count: Number) -> String
    ++(other: Object) -> String
    <(other: String) -> Boolean
    ≤(other: String) -> Boolean
    >(other: String) -> Boolean
    ≥(other: String) -> Boolean
    compare(other: String) -> Number
    asLower -> String
    asUpper -> String
    asNumber -> Number
    capitalized -> String
    startsWith(possiblePrefix: String) -> Boolean
    endsWith(possibleSuffix: String) -> Boolean
    startsWithDigit -> Boolean
    startsWithLetter -> Boolean
    startsWithPeriod -> Boolean
    startsWithSpace -> Boolean
    filter(condition: Predicate1⟦String⟧) -> String
    indexOf(sought: String) startingAt(offset: Number) -> Number
    indexOf(sought: String) startingAt(offset: Number) ifAbsent(action: Function0) -> Unknown
    lastIndexOf(sought: String) -> Number
    lastIndexOf(sought: String) ifAbsent(action: Function0) -> Unknown
    lastIndexOf(sought: String) startingAt(offset: Number) -> Number
    lastIndexOf(sought: String) startingAt(offset: Number) ifAbsent(action: Function0) -> Unknown
    ord -> Number
    replace(sought: String) with(replacement: String) -> String
    split(separator: String) -> List⟦String⟧
    substringFrom(start: Number) -> String
    substringFrom(start: Number) to(stop: Number) -> String
    substringFrom(start: Number) size(limit: Number) -> String
    trim -> String
    quoted -> String
}

trait stringBehaviour {
    // Without these a string is not a Sequence, so `match` can tell the two apart.
    use indexedMethods exclude values exclude sorted exclude sortedBy(_)
    use patternOperators
    use orderPatterns
    use stringSearching
    use padding

    method size -> Number { primitive.stringSize(self) }
    method at(index: Number) -> String is primitive "stringAt" { badIndex(index) into(self) }
    method ord -> Number is primitive "stringOrd" { 0 / 0 }

    method ==(other: Object) -> Boolean { primitive.stringEqual(self, other) }
    method ≠(other: Object) -> Boolean { primitive.stringNotEqual(self, other) }
    method <(other: String) -> Boolean is primitive "stringLess" { argument(other) of "<" isNot(String) }
    method ≤(other: String) -> Boolean is primitive "stringLessOrEqual" { argument(other) of "≤" isNot(String) }
    method >(other: String) -> Boolean is primitive "stringGreater" { argument(other) of ">" isNot(String) }
    method ≥(other: String) -> Boolean is primitive "stringGreaterOrEqual" { argument(other) of "≥" isNot(String) }
    method compare(other: String) -> Number is primitive "stringCompare" { argument(other) of "compare" isNot(String) }
    method hash -> Number { primitive.stringHash(self) }
    method matches(subject: Object) -> Boolean { primitive.stringEqual(self, subject) }
    method isOrderedWith(other: Object) -> Boolean is confidential { primitive.isString(other) }

    method ++(other: Object) -> String is primitive "stringAppend" { primitive.stringAppend(self, other.asString) }

    method <<(source: Collection) -> String {
        source.fold { text, each -> primitive.stringAppend(text, each.asString) } startingWith(self)
    }

    method reverseTimesNumber(count: Number) -> String { self * count }
    method *(count: Number) -> String { primitive.stringRepeat(self, count) }

    method substringFrom(start: Number) -> String { self.substringFrom(start) to(size) }

    method substringFrom(start: Number) size(limit: Number) -> String {
        def stop = start + limit - 1
        // An end beyond the string is allowed, but the primitive would fail on it first, which is slow.
        self.substringFrom(start) to(if (primitive.isNumber(stop)) then { stop.min(size) } else { stop })
    }

    method substringFrom(start: Number) to(stop: Number) -> String is primitive "substring" {
        if (isIndex(start) upTo(size + 1)) then {
            if ((start > stop) || (start > size)) then { "" } else { primitive.substring(self, start, stop.min(size)) }
        } else {
            badIndex(start) into(self)
        }
    }

    method sliceFrom(start: Number) to(stop: Number) -> String is extension {
        checkSliceFrom(start) to(stop)
        if (start > size) then { "" } else { self.substringFrom(start) to(stop.min(size)) }
    }

    // Unlike other collections, a string is searched for a substring, not for an element.
    method contains(sought: String) -> Boolean { primitive.stringIndexOf(self, sought, 1) > 0 }
    method indexOf(sought: String) -> Number { primitive.stringIndexOf(self, sought, 1) }

    method indexOf(sought: String) ifAbsent(action: Function0) -> Unknown {
        self.indexOf(sought) startingAt(1) ifAbsent(action)
    }

    method filter(condition: Predicate1⟦String⟧) -> String {
        var kept := ""
        for (1..size) do { index ->
            def character = primitive.stringAt(self, index)
            if (condition.apply(character)) then { kept := kept ++ character }
        }
        kept
    }

    method reversed -> String {
        var text := ""
        for (size.downTo(1)) do { index -> text := text ++ primitive.stringAt(self, index) }
        text
    }

    method asLower -> String { primitive.stringAsLower(self) }
    method asUpper -> String { primitive.stringAsUpper(self) }
    method asNumber -> Number { primitive.stringAsNumber(self) }
    method trim -> String { primitive.stringTrim(self) }

    method capitalized -> String {
        var isInWord := false
        textOf(self) withEachCharacterAs { character ->
            def shown = if (isInWord) then { character } else { character.asUpper }
            isInWord := character.startsWithLetter || character.startsWithDigit || (isInWord && (character == "'"))
            shown
        }
    }

    method startsWithDigit -> Boolean { primitive.stringStartsWithDigit(self) }
    method startsWithLetter -> Boolean { primitive.stringStartsWithLetter(self) }
    method startsWithSpace -> Boolean { primitive.stringStartsWithSpace(self) }
    method startsWithPeriod -> Boolean { (size > 0) && { primitive.stringAt(self, 1) == "." } }

    method asString -> String { self }

    // This is for people to read, so braces stay as they are. `quoted` is for writing a literal.
    method asDebugString -> String {
        def shown = textOf(self) withEachCharacterAs { character ->
            if ((character == "\{") || (character == "\}")) then { character } else { escapeOf(character) }
        }
        "\"{shown}\""
    }

    method quoted -> String { textOf(self) withEachCharacterAs { character -> escapeOf(character) } }
}

// It suits a function that leaves most characters as they are, because it copies each stretch of those at once.
method textOf(source: String) withEachCharacterAs(function: Function1⟦String, String⟧) -> String is confidential {
    var result := ""
    var start := 1
    for (1..source.size) do { index ->
        def character = primitive.stringAt(source, index)
        def replacement = function.apply(character)
        if (replacement ≠ character) then {
            if (start < index) then { result := result ++ primitive.substring(source, start, index - 1) }
            result := result ++ replacement
            start := index + 1
        }
    }
    if (start == 1) then { source } else { result ++ primitive.substring(source, start, source.size) }
}

// How a character is written in a string literal.
method escapeOf(character: String) -> String is confidential {
    def code = character.ord
    def isPrintable = ((code ≥ 32) && (code < 127)) || ((code > 160) && (code ≠ 0x2028))
    def isSyntax = (character == "\\") || (character == "\"") || (character == "\{") || (character == "\}")
    if (isPrintable && isSyntax.not) then { character } else { escapeOfSpecial(character) }
}

method escapeOfSpecial(character: String) -> String is confidential {
    def position = "\\\"\{\}\n\t\r\l\_".indexOf(character)
    if (position > 0) then { return "\\" ++ "\\\"\{\}ntrl_".at(position) }
    "\\u" ++ (0x10000 + character.ord).inBase(16).substringFrom(2)
}
