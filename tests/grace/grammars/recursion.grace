import "grammars" as grammars

def g = object {
    inherit grammars.executableGrammar
    def nest is public = (char "(" ~ nest ~ char ")").wrapper { _, depth, _ -> depth + 1 }.orElse 0
    def endless is public = term ~ char "+" ~ digit
    def term = char "-".opt ~ endless
    def ping is public = pong
    def pong = ping
    def circular is public = circular
    def hidden is public = literal "".bind { _ -> hidden }
}

method refusalOf(parser) {
    try { parser.parse "1" } catch { e: grammars.GrammarError -> e.message.split ";".first }
}

print(g.nest.parse "((()))")    // expect: 3
print(refusalOf(g.endless))     // expect: left recursion: endless -> term -> endless
print(refusalOf(g.ping))        // expect: the production pong has no definition yet, or is defined only by itself
print(refusalOf(g.hidden))      // expect: left recursion: hidden -> hidden
print(refusalOf(g.circular))    // expect: the production circular has no definition yet, or is defined only by itself

def selfSkipping = object {
    inherit grammars.executableGrammar
    def all is public = tokenFor(digit)
    def comment = tokenFromChar "#" ~ letter.star
}
print(refusalOf(selfSkipping.all))  // expect: left recursion: comment -> comment
