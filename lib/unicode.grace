// The names and properties of characters. A character is a string, of which only the first
// character counts, or a code point.

method create(codePoint: Number) -> String { primitive.stringFromCode(codePoint) }

// Answers the empty string for a character that has no name.
method name(character: String | Number) -> String { primitive.unicodeName(codeOf(character)) }

method lookup(characterName: String) -> String {
    def found = primitive.unicodeCharacter(characterName)
    if (found.isEmpty) then { NoSuchObject.raise "no character is named {characterName.asDebugString}" }
    found
}

// Two letters, such as "Ll" for a lower-case letter.
method category(character: String | Number) -> String { primitive.unicodeCategory(codeOf(character)) }

// How it behaves in text of mixed directions, such as "L" for a letter that runs from left to right.
method bidirectional(character: String | Number) -> String { primitive.unicodeBidirectional(codeOf(character)) }

// Its canonical combining class, which is 0 unless it is an accent or the like.
method combining(character: String | Number) -> Number { primitive.unicodeCombining(codeOf(character)) }

// Whether it is drawn reversed in text that runs from right to left, as a bracket is.
method mirrored(character: String | Number) -> Boolean { primitive.unicodeIsMirrored(codeOf(character)) }

// The category may be a whole family, such as "L".
method inCategory(character: String | Number, sought: String) -> Boolean {
    primitive.unicodeIsInCategory(codeOf(character), sought)
}

method isLetter(character: String | Number) -> Boolean { inCategory(character, "L") }
method isNumber(character: String | Number) -> Boolean { inCategory(character, "N") }
method isSeparator(character: String | Number) -> Boolean { inCategory(character, "Z") }
method isControl(character: String | Number) -> Boolean { inCategory(character, "C") }
method isSymbolMathematical(character: String | Number) -> Boolean { inCategory(character, "Sm") }

method pattern(included: Collection⟦String | Number⟧) -> Pattern { pattern(included) not [] }

// Matches the characters that some item of `included` describes, and no item of `excluded`.
// An item is a category or a code point.
class pattern(included: Collection⟦String | Number⟧) not(excluded: Collection⟦String | Number⟧) -> Pattern {
    use BasePattern

    method matches(character: Object) -> Boolean {
        def isCharacter = Number.matches(character) || { String.matches(character) && { character.size > 0 } }
        isCharacter && { any(included) describes(character) } && { any(excluded) describes(character).not }
    }

    method asString -> String { "a pattern of characters" }
}

method any(items) describes(character) is confidential {
    items.anySatisfy { item ->
        if (Number.matches(item)) then { item == codeOf(character) } else { inCategory(character, item) }
    }
}

method codeOf(character) is confidential {
    if (Number.matches(character)) then { character } else { primitive.stringOrd(character) }
}
