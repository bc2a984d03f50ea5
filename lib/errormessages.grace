// How a dialect's checker refuses a program. The message is shown with the source line, as gracejit's own are.

import "ast/ranges" as ranges

def SyntaxError: ExceptionKind is public = Exception.refine "SyntaxError"

// The place is a node, or a range that `ast.start(_)end(_)` has made.
method syntaxError(message: String) atRange(place: ranges.Range) -> None { SyntaxError.raise(message) with(place) }

method syntaxError(message: String) atRange(place: ranges.Range) withHelp(remedy: String) -> None {
    SyntaxError.raise(message) with(object {
        method range -> ranges.Range { place.range }
        method help -> String { remedy }
    })
}

method syntaxError(message: String) atRange(line: Number, firstColumn: Number, lastColumn: Number) -> None {
    def first = ranges.line(line) column(firstColumn)
    syntaxError(message) atRange(ranges.start(first) end(ranges.line(line) column(lastColumn)))
}

method syntaxError(message: String) atPosition(line: Number, column: Number) -> None {
    syntaxError(message) atRange(line, column, column)
}

method syntaxError(message: String) atLine(line: Number) -> None { syntaxError(message) atRange(line, 1, infinity) }
