// Regular expressions, in JavaScript's notation.

def SyntaxError: ExceptionKind is public = ProgrammingError.refine "SyntaxError"
method RegExError -> ExceptionKind { SyntaxError }

type RegularExpression = Pattern & interface {
    firstMatchingPosition⟦T⟧(text: String) ifNone(action: Function0⟦T⟧) -> Number | T
    firstMatchingString⟦T⟧(text: String) ifNone(action: Function0⟦T⟧) -> String | T
    allMatches(text: String) -> Sequence⟦MatchResult⟧
    separateMatches(text: String) -> Sequence⟦MatchResult⟧
}

type MatchResult = interface {
    position -> Number
    group(index: Number | String) -> String
    whole -> String
}

method fromString(source: String) -> RegularExpression { fromString(source) modifiers "" }

// The modifiers are `i` (ignore case), `m` (`^` and `$` match at each line), `s` (`.` matches a line's
// end too), `u` (the strict notation) and `g` (`allMatches` goes on after the first match).
class fromString(source: String) modifiers(flags: String) -> RegularExpression {
    use BasePattern

    def compiled = compile(source, flags)

    // Whether any part of the text matches.
    method matches(text: Object) -> Boolean {
        String.matches(text) && { primitive.regexFirstPosition(compiled, text) > 0 }
    }

    method firstMatchingPosition⟦T⟧(text: String) ifNone(action: Function0⟦T⟧) -> Number | T {
        def position = primitive.regexFirstPosition(compiled, text)
        if (position > 0) then { position } else { action.apply }
    }

    method firstMatchingString⟦T⟧(text: String) ifNone(action: Function0⟦T⟧) -> String | T {
        def found = primitive.regexFirstString(compiled, text)
        if (String.matches(found)) then { found } else { action.apply }
    }

    // One for each position at which a match begins, so they may overlap.
    method allMatches(text: String) -> Sequence⟦MatchResult⟧ {
        search(text) limit(if (flags.contains "g") then { infinity } else { 1 }) overlapping true
    }

    // Each begins after the end of the one before.
    method separateMatches(text: String) -> Sequence⟦MatchResult⟧ { search(text) limit(infinity) overlapping false }

    method asString -> String { "/{source}/{flags}" }

    method search(text) limit(count) overlapping(mayOverlap) is confidential {
        def results = list.empty
        primitive.regexSearch(compiled, text, count, mayOverlap).do { bounds ->
            results.add(matchOf(compiled) in(text) within(bounds))
        }
        primitive.sequenceFromList(results)
    }
}

method compile(source, flags) is confidential, primitive "regexCompile" {
    SyntaxError.raise(primitive.regexProblem(source, flags))
}

// `bounds` has the first and last index in `text` of the whole match, and then of each group.
class matchOf(compiled) in(text) within(bounds) is confidential {
    method position -> Number { bounds.first }
    method whole -> String { text.substringFrom(bounds.first) to(bounds.second) }

    // The group with this number or this name. One that took no part in the match is empty.
    method group(index: Number | String) -> String {
        if (String.matches(index)) then { return groupNamed(index) }
        def count = (bounds.size / 2) - 1
        if ((index < 0) || (index > count) || index.isInteger.not) then {
            BoundsError.raise "there is no group {index}; the expression has {count}"
        }
        text.substringFrom(bounds.at(2 * index + 1)) to(bounds.at(2 * index + 2))
    }

    method asString -> String { "{whole.asDebugString} at {position}" }

    // Groups that share a name are in different alternatives, so at most one of them has any text.
    method groupNamed(name) is confidential {
        def numbers = primitive.regexGroupsNamed(compiled, name)
        if (numbers.isEmpty) then { BoundsError.raise "there is no group named {name.asDebugString}" }
        numbers.fold { found, number -> found ++ group(number) } startingWith ""
    }
}
