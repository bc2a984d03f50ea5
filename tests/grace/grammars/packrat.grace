// Backtracking parses the inside of each bracket twice, so the innermost is parsed 2^depth times.
import "grammars" as grammars

var visits := 0

def g = object {
    inherit grammars.executableGrammar
    def item is public = (group ~ char "!") | group
    def group = (char "(" ~ item ~ char ")") | digit.wrapper { d ->
        visits := visits + 1
        d
    }
}

method visitsOf(parser) {
    visits := 0
    "{parser.parse "((((1))!))".size} {visits}"
}

print(visitsOf(g.item))             // expect: 3 16
print(visitsOf(g.item.packrat))     // expect: 3 1
