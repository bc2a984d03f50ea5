// Turns source text into a list of tokens.

import "diagnostics" as diagnostics
import "tokens" as tokens

def keywords = set.withAll ["assert", "break", "case", "continue", "do", "each", "else", "enum",
    "false", "fn", "for", "if", "in", "let", "new", "print", "record", "return", "switch", "true",
    "var", "while"]
def digraphs = set.withAll ["<=", ">=", "==", "!=", "&&", "||", "+=", "..", "::", "->"]
def marks = "()[]\{\}<>+-*/%~!#$?:;,.="

method isDigit(character) { (character ≥ "0") && (character ≤ "9") }

method isLetter(character) {
    ((character ≥ "a") && (character ≤ "z")) || { (character ≥ "A") && (character ≤ "Z") }
}

class lexer(source: String) {
    var position := 1
    var line := 1

    method atEnd { position > source.size }
    method peek(offset) {
        if ((position + offset) > source.size) then { "" } else { source.at(position + offset) }
    }
    method current { peek 0 }
    method advance {
        def character = current
        if (character == "\n") then { line := line + 1 }
        position := position + 1
        character
    }
    method takeWhile(test) {
        def start = position
        while { (!atEnd) && { test.apply(current) } } do { advance }
        source.substringFrom(start) to(position - 1)
    }
    method skipBlanks {
        takeWhile { c -> (c == " ") || (c == "\n") }
        if ((current == "/") && { peek 1 == "/" }) then {
            takeWhile { c -> c ≠ "\n" }
            skipBlanks
        }
    }
    method scanWord {
        def word = takeWhile { c -> isLetter(c) || { isDigit(c) } }
        if (keywords.contains(word)) then { return tokens.keywordToken(line, word) }
        tokens.nameToken(line, word)
    }
    method scanNumber { tokens.numberToken(line, takeWhile { c -> isDigit(c) }) }
    method scanString {
        advance
        def inside = takeWhile { c -> c ≠ "\"" }
        if (atEnd) then { diagnostics.ParseError.raise "{line}: a string has no end" }
        advance
        tokens.stringToken(line, inside)
    }
    method scanPunctuation {
        def mark = advance
        if (digraphs.contains(mark ++ current)) then {
            return tokens.punctuationToken(line, mark ++ advance)
        }
        if (!marks.contains(mark)) then { diagnostics.ParseError.raise "{line}: stray {mark}" }
        tokens.punctuationToken(line, mark)
    }
    method scanToken {
        def character = current
        if (isLetter(character)) then {
            scanWord
        } elseif { isDigit(character) } then {
            scanNumber
        } elseif { character == "\"" } then {
            scanString
        } else {
            scanPunctuation
        }
    }
    method scanAll -> List {
        def found = list.empty
        skipBlanks
        while { !atEnd } do {
            found.add(scanToken)
            skipBlanks
        }
        found.add(tokens.endToken(line))
        found
    }
}
