// Regular expressions, in JavaScript's notation.

def SyntaxError: ExceptionKind is public = ProgrammingError.refine "SyntaxError"
method RegExError -> ExceptionKind { SyntaxError }

type RegularExpression = Pattern & interface {
    firstMatchingPosition⟦T⟧(text: String) ifNone(action: Function0⟦T⟧) -> Number | T
    firstMatchingString⟦T⟧(text: String) ifNone(action: Function0⟦T⟧) -> String | T
    allMatches(text: String) -> Sequence⟦MatchResult⟧
    separateMatches(text: String) -> Sequence⟦MatchResult⟧
}

// What this module's own expressions can do.
type Expression is yielding = RegularExpression & interface {
    replaceIn(text: String) with(replacement: String | Function1⟦MatchResult, Object⟧) -> String
    split(text: String) -> List⟦String⟧
}

type MatchResult = interface {
    position -> Number
    group(index: Number | String) -> String
    whole -> String
}

method fromString(source: String) -> Expression { fromString(source) modifiers "" }

// The modifiers are `i` (ignore case), `m` (`^` and `$` match at each line), `s` (`.` matches a line's
// end too), `u` (the strict notation) and `g` (`allMatches` goes on after the first match).
class fromString(source: String) modifiers(flags: String) -> Expression {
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

    // Replaces each of the separate matches: by a string as it stands, or by what a block answers for that match.
    method replaceIn(text: String) with(replacement: String | Function1⟦MatchResult, Object⟧) -> String is yielding {
        def isLiteral = String.matches(replacement)
        if (isLiteral.not && Function1.matches(replacement).not) then {
            def culprit = core.excerptOf(replacement)
            TypeError.raise "a replacement must be a string, or a block that takes a match, not {culprit}"
        }
        var result := ""
        var start := 1
        primitive.regexSearch(compiled, text, infinity, false).do { bounds ->
            def new = if (isLiteral) then {
                replacement
            } else {
                replacement.apply(matchOf(compiled) in(text) within(bounds))
            }
            result := result ++ primitive.substring(text, start, bounds.first - 1) ++ new
            start := bounds.second + 1
        }
        result ++ text.substringFrom(start)
    }

    // The stretches between the separate matches. As with a string's `split`, an empty text has none.
    method split(text: String) -> List⟦String⟧ is yielding {
        def pieces = list.empty
        var start := 1
        primitive.regexSearch(compiled, text, infinity, false).do { bounds ->
            // An empty match separates only if it has a character of a piece on each side.
            if ((bounds.second ≥ start) && (bounds.first ≤ text.size)) then {
                pieces.add(primitive.substring(text, start, bounds.first - 1))
                start := bounds.second + 1
            }
        }
        if (text.isEmpty) then { pieces } else { pieces.add(text.substringFrom(start)) }
    }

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
