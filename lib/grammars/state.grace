// What one parse knows besides its position: the text, the latest result, and the deepest failure.
//
// Backtracking hides the real fault behind later, shallower ones, so the report is of the failure
// that lies furthest to the right.

import "grammars/report" as report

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
def endOfText is public = expectation [report.endOfText] isProduction false

// A floor beyond any position, for parsing whose failures are nobody's fault.
def silence: Number is public = 1000000000

class parseOf(source: String) {
    def text: String is public = source
    def size: Number is public = source.size

    // What the matcher that succeeded last has produced.
    var result is public := done

    // Failures before this position are not recorded.
    var floor: Number is public := 0

    // The memos of a packrat parser and the progress of left recursion, by the numbers that the linker gave them.
    def tables = list.empty

    var deepest: Number is readable := 0
    def expected = list.empty
    var expectedCount := 0

    // The deepest of the failures that were below the floor.
    var deepestHidden := 0

    // For each mark that has not been dropped: the labels that were expected, and then their position.
    def marked = list.empty

    // Alternatives begin with tokens at the same position, so the last skip is remembered.
    var skipper := false
    var skippedFrom := 0
    var skippedTo := 0

    // Answers 0, as a matcher that fails does.
    method fail(label: Object) at(position: Number) -> Number {
        if (position < deepest) then { return 0 }
        if (position ≥ floor) then {
            record(label) at(position)
        } elseif { position > deepestHidden } then {
            deepestHidden := position
        }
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

    // Notes the failures so far, so that later ones can be taken back. Marks are dropped in the opposite order.
    method markFailures -> Number {
        def mark = marked.size
        for (1..expectedCount) do { index -> marked.add(expected.at(index)) }
        marked.add(deepest)
        mark
    }

    method dropMark(mark: Number) -> Done {
        while { marked.size > mark } do { marked.removeLast }
    }

    method takeBackFailuresSince(mark: Number) -> Done {
        deepest := marked.last
        expectedCount := marked.size - mark - 1
        for (1..expectedCount) do { index -> expected.at(index) put(marked.at(mark + index)) }
    }

    method table(number: Number) ifAbsent(make: Function0) -> Unknown {
        while { tables.size < number } do { tables.add(false) }
        if (primitive.identical(tables.at(number), false)) then { tables.at(number) put(make.apply) }
        tables.at(number)
    }

    // The position after the white space and comments that `layout` accepts at `position`.
    method skip(layout: Object) from(position: Number) -> Number {
        if ((position ≠ skippedFrom) || { primitive.notIdentical(layout, skipper) }) then {
            def outerFloor = floor
            floor := silence
            skippedTo := layout.skip(self) at(position)
            if (deepestHidden > skippedTo) then { recordUnfinished(layout) }
            floor := outerFloor
            skippedFrom := position
            skipper := layout
        }
        skippedTo
    }

    // That white space has ended is nobody's fault, but a comment that begins there and then fails is.
    method recordUnfinished(layout) is confidential {
        floor := skippedTo + 1
        layout.skip(self) at(skippedTo)
    }

    // Answers the result, if `matcher` accepts the whole text. Only a failure asks for the `tokens`.
    method runToEnd(matcher: Object) knowing(tokens: Function0) -> Unknown {
        var end := matcher.match(self) at 1
        if (end == 0) then { raiseDeepestKnowing(tokens.apply) }
        def whole = result
        if (skippedFrom > 0) then { end := skip(skipper) from(end) }
        if (end ≤ size) then {
            fail(endOfText) at(end)
            raiseDeepestKnowing(tokens.apply)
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

    method raiseDeepestKnowing(tokens) is confidential {
        def labels = list((1..expectedCount).map { index -> expected.at(index) })
        floor := silence
        report.raiseFor(self) at(max(deepest, 1)) expecting(labels) knowing(tokens)
    }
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
