// A production may begin with itself, directly or through others. It then associates to the left.
import "grammars" as grammars

var numbersRead := 0

class arithmetic {
    inherit grammars.executableGrammar
    def sum is public = (sum ~ symbol "+" ~ product) | (sum ~ symbol "-" ~ product) | product
    // The order of the alternatives does not matter.
    def product = factor | (product ~ symbol "*" ~ factor)
    def factor = number | (symbol "(" ~ sum ~ symbol ")").wrapper { _, inner, _ -> inner }
    def number = tokenFor(digit.plus).wrapper { token ->
        numbersRead := numbersRead + 1
        token.text.asNumber
    }
    method symbol(text) { tokenFromSymbol(text) }
}

def plain = arithmetic
print(plain.sum.parse "1 - 2 - 3 * 4 * 5 + 6")          // expect: [[[1, -, 2], -, [[3, *, 4], *, 5]], +, 6]
print(plain.sum.packrat.parse "1 - (2 - 3 - 4) - 5")    // expect: [[1, -, [[2, -, 3], -, 4]], -, 5]
print(plain.sum.text.parse "1 - 2")                     // expect: 1 - 2

// No text is parsed twice, so brackets do not multiply the time.
numbersRead := 0
print(plain.sum.parse(("(" * 40) ++ "7" ++ (")" * 40))) // expect: 7
print(numbersRead)                                      // expect: 1

try { plain.sum.parse "1 + 2 * + 3" } catch { e: grammars.ParseError -> print(e.message) }
// expect: line 1, column 9: expected number or "(" (to begin factor), but found "+"

class calculator {
    inherit arithmetic alias plainSum = sum
    method sum {
        plainSum.wrapper { result ->
            match (result) case { n: Number -> n } else {
                if (result.second.text == "+") then { result.first + result.last } else { result.first - result.last }
            }
        }
    }
}
print(calculator.sum.parse "10 - 2 - (3 - 1)")          // expect: 6

def g = object {
    inherit grammars.executableGrammar
    def primary is public = call | field | letter
    def call is public = (primary ~ literal "()").wrapper { callee, _ -> "call({callee})" }
    def field is public = (primary ~ char "." ~ letter).wrapper { owner, _, key -> "{key}Of({owner})" }

    def both is public = (both ~ char "-" ~ both) | added | (both ~ char "!") | bracketed | digit
    def added = both ~ char "+" ~ both
    def bracketed = (char "(" ~ both ~ char ")").wrapper { _, inner, _ -> inner }
    def factored is public = (factored ~ ((char "+" ~ factored) | (char "-" ~ factored))) | digit

    def items is public = (items ~ char ",").opt ~ letter
    def maybeNone is public = literal "" | (maybeNone ~ letter)
    def loop is public = (char "b" ~ loop) | loop
    def signed is public = (char " ".star ~ signed ~ char "x") | digit
    def digits = tokenFor((digits ~ digit) | digit)
    def numerals is public = digits.wrapper { token -> token.text }.plus
    def table is public = binaryOperators [["+"]] on((table ~ char "!") | digit).wrapper { a, _, b -> "({a}+{b})" }
}

print(g.primary.parse "a.b().c.d()")            // expect: call(dOf(cOf(call(bOf(a)))))
print(g.call.parse "a.b().c.d()")               // expect: call(dOf(cOf(call(bOf(a)))))
print(g.field.packrat.parse "a().b.c")          // expect: cOf(bOf(call(a)))

print(g.both.parse "1-2+3-4")                   // expect: [[[1, -, 2], +, 3], -, 4]
print(g.both.packrat.parse "1-(2-3-4)-5!")      // expect: [[1, -, [[2, -, 3], -, 4]], -, [5, !]]
print(g.factored.parse "1-2+3")                 // expect: [[1, [-, 2]], [+, 3]]

print(g.items.parse "a,b,c")                    // expect: [[[[[[[[], a], ,]], b], ,]], c]
print(g.maybeNone.parse "ab")                   // expect: [[, a], b]
print(g.signed.parse "1xx")                     // expect: [[], [[], 1, x], x]
print(g.numerals.parse " 123 45")               // expect: [123, 45]
print(g.table.parse "1!+2+3!")                  // expect: (([1, !]+2)+[3, !])
print(g.loop.accepts "bb")                      // expect: false
