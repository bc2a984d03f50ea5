// Words the failure of a parse: where it is, what was expected there, and what was found instead.

def ParseError: ExceptionKind is public = EnvironmentException.refine "ParseError"

def endOfText: String is public = "the end of the text"

// A token that is longer than this is cut short.
def longestShown = 40

// `labels` say what was expected at `place`. `tokens` are the matchers for the insides of the grammar's tokens.
method raiseFor(parse: Object) at(place: Number) expecting(labels: Collection) knowing(tokens: Collection) -> None {
    def terminals = wordsOf(labels.filter { each -> each.isProduction.not })
    def productions = wordsOf(labels.filter { each -> each.isProduction })
    def found = foundIn(parse) at(place) knowing(tokens)
    def line = parse.lineAt(place)
    def column = parse.columnAt(place)
    def complaint = if (terminals.isEmpty && productions.isEmpty) then {
        "did not expect {found}"
    } elseif { terminals.isEmpty || productions.isEmpty } then {
        "expected {alternatives(terminals ++ productions)}, but found {found}"
    } else {
        "expected {alternatives(terminals)} (to begin {alternatives(productions)}), but found {found}"
    }
    def details = failureAt(place) line(line) column(column) expecting(terminals ++ productions)
    ParseError.raise "line {line}, column {column}: {complaint}" with(details)
}

method wordsOf(labels) is confidential {
    def words = list.empty
    labels.do { label -> label.words.do { word -> if (words.contains(word).not) then { words.add(word) } } }
    words
}

method alternatives(words) is confidential {
    var joined := words.first
    for (2..words.size) do { index ->
        joined := joined ++ (if (index == words.size) then { " or " } else { ", " }) ++ words.at(index)
    }
    joined
}

// The longest of the grammar's tokens that begins at `place`, of the word that begins there, and of one character.
method foundIn(parse) at(place) knowing(tokens) is confidential {
    if (place > parse.size) then { return endOfText }
    var end := max(place + 1, endOfWordIn(parse.text) from(place))
    tokens.do { each -> end := max(end, each.skip(parse) at(place)) }
    def whole = parse.text.substringFrom(place) to(end - 1)
    if (whole.size ≤ longestShown) then { return whole.asDebugString }
    "{whole.substringFrom 1 to(longestShown).asDebugString}..."
}

// No word begins in the middle of another, where only a grammar of single characters can fail.
method endOfWordIn(text) from(place) is confidential {
    if ((place > 1) && { isInWord(text.at(place - 1)) }) then { return place }
    var end := place
    while { (end ≤ text.size) && { isInWord(text.at(end)) } } do { end := end + 1 }
    end
}

method isInWord(character) is confidential {
    character.startsWithLetter || character.startsWithDigit || (character == "_")
}

class failureAt(index) line(lineNumber) column(columnNumber) expecting(words) is confidential {
    def position: Number is public = index
    def line: Number is public = lineNumber
    def column: Number is public = columnNumber
    def expected: Sequence⟦String⟧ is public = sequence(words)

    method asString -> String { "line {line}, column {column}" }
}
