// Places in a source text. Lines and columns count from 1, and a range includes its last character.

type Position = EqualityObject & interface {
    line -> Number
    column -> Number
    <(other: Position) -> Boolean
    ≤(other: Position) -> Boolean
    >(other: Position) -> Boolean
    ≥(other: Position) -> Boolean
}

type Range = interface {
    start -> Position
    end -> Position
    range -> Range
}

class line(lineNumber: Number) column(columnNumber: Number) -> Position {
    use equality

    method line -> Number { lineNumber }
    method column -> Number { columnNumber }

    method <(other: Position) -> Boolean {
        (lineNumber < other.line) || ((lineNumber == other.line) && (columnNumber < other.column))
    }

    method ≤(other: Position) -> Boolean { (other < self).not }
    method >(other: Position) -> Boolean { other < self }
    method ≥(other: Position) -> Boolean { (self < other).not }

    method ==(other: Object) -> Boolean {
        Position.matches(other) && { (lineNumber == other.line) && (columnNumber == other.column) }
    }

    method hash -> Number { hashCombine(lineNumber.hash, columnNumber.hash) }
    method asString -> String { "{lineNumber}:{columnNumber}" }
}

class start(first: Position) end(last: Position) -> Range {
    use equality

    method start -> Position { first }
    method end -> Position { last }
    method range -> Range { self }
    method ==(other: Object) -> Boolean { Range.matches(other) && { (first == other.start) && (last == other.end) } }
    method hash -> Number { hashCombine(first.hash, last.hash) }
    method asString -> String { "{first}-{last}" }
}
