// Regular expressions, in JavaScript's notation.

def SyntaxError: ExceptionKind is public = ProgrammingError.refine "SyntaxError"

type RegularExpression = Pattern & interface {
    firstMatchingPosition⟦T⟧(text: String) ifNone(action: Function0⟦T⟧) -> Number | T
    firstMatchingString⟦T⟧(text: String) ifNone(action: Function0⟦T⟧) -> String | T
    allMatches(text: String) -> Sequence⟦MatchResult⟧
    separateMatches(text: String) -> Sequence⟦MatchResult⟧
}

type MatchResult = interface {
    position -> Number
    group(index: Number) -> String
    whole -> String
}

method fromString(source: String) -> RegularExpression { fromString(source) modifiers "" }

// The modifiers are `i` (ignore case), `m` (`^` and `$` match at each line), `s` (`.` matches a line's
// end too) and `g` (`allMatches` goes on after the first match).
class fromString(source: String) modifiers(flags: String) -> RegularExpression {
    use BasePattern

    def problem = primitive.regexProblem(source, flags)
    if (problem.isEmpty.not) then { SyntaxError.raise(problem) }

    // Whether any part of the text matches.
    method matches(text: Object) -> Boolean { String.matches(text) && { firstIn(text).isEmpty.not } }

    method firstMatchingPosition⟦T⟧(text: String) ifNone(action: Function0⟦T⟧) -> Number | T {
        def found = firstIn(text)
        if (found.isEmpty) then { action.apply } else { found.first.position }
    }

    method firstMatchingString⟦T⟧(text: String) ifNone(action: Function0⟦T⟧) -> String | T {
        def found = firstIn(text)
        if (found.isEmpty) then { action.apply } else { found.first.whole }
    }

    // One for each position at which a match begins, so they may overlap.
    method allMatches(text: String) -> Sequence⟦MatchResult⟧ {
        search(text) limit(if (flags.contains "g") then { infinity } else { 1 }) overlapping true
    }

    // Each begins after the end of the one before.
    method separateMatches(text: String) -> Sequence⟦MatchResult⟧ { search(text) limit(infinity) overlapping false }

    method asString -> String { "/{source}/{flags}" }

    method firstIn(text) is confidential { search(text) limit 1 overlapping false }

    method search(text) limit(count) overlapping(mayOverlap) is confidential {
        sequence(primitive.regexSearch(source, flags, text, count, mayOverlap).map { each -> matchResult(each) })
    }
}

// `fields` has the position, the whole text, and then the text of each group.
class matchResult(fields) is confidential {
    method position -> Number { fields.first }
    method whole -> String { fields.second }

    // A group that took no part in the match is empty.
    method group(index: Number) -> String {
        if ((index < 0) || (index > (fields.size - 2))) then {
            BoundsError.raise "there is no group {index}; the expression has {fields.size - 2}"
        }
        fields.at(index + 2)
    }

    method asString -> String { "{whole.asDebugString} at {position}" }
}
