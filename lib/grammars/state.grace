// What one parse knows besides its position: the text, the latest result, and the deepest failure.
//
// Backtracking hides the real fault behind later, shallower ones, so the report is of the failure
// that lies furthest to the right.

def ParseError: ExceptionKind is public = EnvironmentException.refine "ParseError"

type Token = interface {
    value -> Unknown
    text -> String
    start -> Number
    end -> Number
    line -> Number
    column -> Number
}

// What a matcher was looking for. The words of a production name something that begins at the failure.
class expectation(phrases: Collection⟦String⟧) isProduction(flag: Boolean) {
    def words: Collection⟦String⟧ is public = phrases
    def isProduction: Boolean is public = flag
}

def nothing is public = expectation [] isProduction false
def endOfText is public = expectation ["the end of the text"] isProduction false

// A floor beyond any position, for parsing whose failures are nobody's fault.
def silence: Number is public = 1000000000

class parseOf(source: String) {
    def text: String is public = source
    def size: Number is public = source.size

    // What the matcher that succeeded last has produced.
    var result is public := done

    // Failures before this position are not recorded.
    var floor: Number is public := 0

    // The memo tables of a packrat parser, by the number of the production.
    def memos: List is public = list.empty

    var deepest := 0
    def expected = list.empty
    var expectedCount := 0

    // Alternatives begin with tokens at the same position, so the last skip is remembered.
    var skipper := false
    var skippedFrom := 0
    var skippedTo := 0

    // Answers 0, as a matcher that fails does.
    method fail(label: Object) at(position: Number) -> Number {
        if ((position ≥ deepest) && { position ≥ floor }) then { record(label) at(position) }
        0
    }

    // A production is expected if it got no further than its first token.
    method failProduction(label: Object) from(position: Number) -> Number {
        if (primitive.identical(label, nothing)) then { return 0 }
        def start = if (position == skippedFrom) then { skippedTo } else { position }
        if (start == deepest) then { fail(label) at(start) } else { 0 }
    }

    method record(label) at(position) is confidential {
        if (position > deepest) then {
            deepest := position
            expectedCount := 0
        }
        for (1..expectedCount) do { index ->
            if (primitive.identical(expected.at(index), label)) then { return done }
        }
        expectedCount := expectedCount + 1
        expected.at(expectedCount) put(label)
    }

    // The position after the white space and comments that `layout` accepts at `position`.
    method skip(layout: Object) from(position: Number) -> Number {
        if ((position ≠ skippedFrom) || { primitive.notIdentical(layout, skipper) }) then {
            def outerFloor = floor
            floor := silence
            skippedTo := layout.skip(self) at(position)
            floor := outerFloor
            skippedFrom := position
            skipper := layout
        }
        skippedTo
    }

    // Answers the result, if `matcher` accepts the whole text.
    method runToEnd(matcher: Object) -> Unknown {
        var end := matcher.match(self) at 1
        if (end == 0) then { raiseDeepest }
        def whole = result
        if (skippedFrom > 0) then { end := skip(skipper) from(end) }
        if (end ≤ size) then {
            fail(endOfText) at(end)
            raiseDeepest
        }
        whole
    }

    // The index of the first character of each line.
    once method lineStarts -> List⟦Number⟧ {
        def starts = list.with 1
        for (1..size) do { index -> if (source.at(index) == "\n") then { starts.add(index + 1) } }
        starts
    }

    method lineAt(position: Number) -> Number {
        var low := 1
        var high := lineStarts.size
        while { low < high } do {
            def middle = (low + high + 1) ÷ 2
            if (lineStarts.at(middle) ≤ position) then { low := middle } else { high := middle - 1 }
        }
        low
    }

    method columnAt(position: Number) -> Number { position - lineStarts.at(lineAt(position)) + 1 }

    method raiseDeepest is confidential {
        def place = max(deepest, 1)
        def terminals = expectedWords false
        def productions = expectedWords true
        def found = if (place > size) then { endOfText.words.first } else { source.at(place).asDebugString }
        def details = failureAt(place) line(lineAt(place)) column(columnAt(place)) expecting(terminals ++ productions)
        def complaint = if (terminals.isEmpty && productions.isEmpty) then {
            "did not expect {found}"
        } elseif { terminals.isEmpty || productions.isEmpty } then {
            "expected {alternatives(terminals ++ productions)}, but found {found}"
        } else {
            "expected {alternatives(terminals)} (to begin {alternatives(productions)}), but found {found}"
        }
        ParseError.raise "line {details.line}, column {details.column}: {complaint}" with(details)
    }

    method expectedWords(ofProductions) is confidential {
        def words = list.empty
        for (1..expectedCount) do { index ->
            def label = expected.at(index)
            if (label.isProduction == ofProductions) then {
                label.words.do { word -> if (words.contains(word).not) then { words.add(word) } }
            }
        }
        words
    }
}

method alternatives(words) is confidential {
    var joined := words.first
    for (2..words.size) do { index ->
        joined := joined ++ (if (index == words.size) then { " or " } else { ", " }) ++ words.at(index)
    }
    joined
}

class failureAt(index) line(lineNumber) column(columnNumber) expecting(words) is confidential {
    def position: Number is public = index
    def line: Number is public = lineNumber
    def column: Number is public = columnNumber
    def expected: Sequence⟦String⟧ is public = sequence(words)

    method asString -> String { "line {line}, column {column}" }
}

// `start` and `end` are the indices of its first and last characters.
class token(content: Unknown) from(first: Number) to(last: Number) in(parse: Object) -> Token {
    method value -> Unknown { content }
    method start -> Number { first }
    method end -> Number { last }
    method text -> String { parse.text.substringFrom(first) to(last) }
    method line -> Number { parse.lineAt(first) }
    method column -> Number { parse.columnAt(first) }
    method asString -> String { text }
    method asDebugString -> String { "token {text.asDebugString} at {first}" }
}
