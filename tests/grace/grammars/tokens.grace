import "grammars" as grammars

def g = object {
    inherit grammars.executableGrammar
    def items is public = (keyword "if".wrapper { _ -> "IF" } | name | tokenFromSymbol ":=").star
    def name is public = tokenFor(letter.plus.text)
    def comment = char "#" ~ charNotIn "\n".star
}

print(g.items.parse " if iffy # no := here\n := x # end")   // expect: [IF, iffy, :=, x]
def token = g.name.parse "# one\n  abc "
print [token.value, token.start, token.end, token.line, token.column]   // expect: [abc, 9, 11, 2, 3]
print(g.letter.plus.accepts "ab ")                          // expect: false
