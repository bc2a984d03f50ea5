// The report is of the deepest failure, however far the parser then backtracks.
import "grammars" as grammars

def g = object {
    inherit grammars.executableGrammar
    def program is public = statement.star
    def statement = name ~ tokenFromChar "=" ~ value ~ tokenFromChar ";"
    def value = name | quoted
    def name = tokenFor(letter.plus)
    def quoted = tokenFor(char "'" ~ letter.star ~ char "'")
}

method show(text) {
    try { g.program.parse(text) } catch { e: grammars.ParseError ->
        print "{e.data.position} {e.message}"
    }
}

show "a = b;\nc = ;"
// expect: 12 line 2, column 5: expected name or quoted (to begin value), but found ";"
show "a = 'b"
// expect: 7 line 1, column 7: expected letter or "'", but found the end of the text
show "a = b; 1"
// expect: 8 line 1, column 8: expected name or the end of the text (to begin statement), but found "1"
