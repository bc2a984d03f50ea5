// The deepest failure survives comments, filters and memos, and the report shows the whole token that is there.
import "grammars" as grammars

var judged := 0

def g = object {
    inherit grammars.executableGrammar
    def program is public = binding.star
    def binding = name ~ tokenFromSymbol ":=" ~ (pair | small | quoted | name) ~ tokenFromChar ";"
    def name = tokenFor(letter.plus).satisfying { token -> token.text ≠ "end" }
    def small = tokenFor(digit.plus).wrapper { token -> token.text.asNumber }.satisfying { n ->
        judged := judged + 1
        n < 256
    }
    def pair = (tokenFromChar "<" ~ small ~ small ~ tokenFromChar ">").satisfying { all -> all.second < all.third }
    def quoted = tokenFor(char "'" ~ charNotIn "'".star ~ char "'")
    def comment = (literal "(*" ~ (literal "*)".not ~ anyChar).star ~ literal "*)") | (char "#" ~ charNotIn "\n".star)
    def guarded is public = (pair.not ~ tokenFromChar "?") | pair
    def code is public = letter ~ digit.plus
}

method show(parser, text) {
    try { parser.parse(text) } catch { e: grammars.ParseError -> print(e.message) }
}

show(g.program, "a := 1; (* open\nb := 2;")
// expect: line 2, column 8: expected any character or "*)", but found the end of the text
show(g.program.packrat, "a (* open")
// expect: line 1, column 10: expected any character or "*)", but found the end of the text
show(g.program, "a := (* closed *) # to the end")
// expect: line 1, column 31: expected pair, small, quoted or name, but found the end of the text

show(g.program, "a := <1 2 ;")
// expect: line 1, column 11: expected ">", but found ";"
show(g.program, "a :=  <2 1>;")
// expect: line 1, column 7: expected pair, small, quoted or name, but found "<"
show(g.program, "a :=  end;")
// expect: line 1, column 7: expected pair, small, quoted or name, but found "end"
show(g.program, "a := <1  300>;")
// expect: line 1, column 10: expected small, but found "300"
show(g.guarded.packrat, "<1 2 3")
// expect: line 1, column 6: expected ">", but found "3"

show(g.program, "a := b := c;")
// expect: line 1, column 8: expected ";", but found ":="
show(g.program, "a 'two words' b")
// expect: line 1, column 3: expected ":=", but found "'two words'"
show(g.program, "a naïve_2 b")
// expect: line 1, column 3: expected ":=", but found "naïve_2"
show(g.program, "a " ++ ("b" * 50))
// expect: line 1, column 3: expected ":=", but found "bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb"...
show(g.code, "abc")
// expect: line 1, column 2: expected digit, but found "b"

// Finding the token runs none of the program's blocks.
judged := 0
show(g.program, "a 12")
// expect: line 1, column 3: expected ":=", but found "12"
print(judged)   // expect: 0
