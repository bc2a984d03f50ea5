// Left recursion is a loop, so the length of a chain takes no stack.
import "grammars" as grammars

def g = object {
    inherit grammars.executableGrammar
    def direct is public = (direct ~ char "-" ~ one).wrapper { a, _, b -> a - b } | one
    def both is public = difference | one
    def difference = (both ~ char "-" ~ both).wrapper { a, _, b -> a - b }
    def one = char "1".wrapper { 1 }
}

def chain = "1" ++ ("-1" * 30000)
print(g.direct.parse(chain))    // expect: -29999
print(g.both.parse(chain))      // expect: -29999
