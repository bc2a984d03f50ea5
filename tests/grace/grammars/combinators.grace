import "grammars" as grammars

def g = object {
    inherit grammars.executableGrammar
    def word is public = letter ~ (letter | digit).star
    def pair is public = digit ~ digit
    def nested is public = pair ~ digit
    def digits is public = digit.separatedBy(char ",")
}

print(g.word.parse "a1b")                                   // expect: [a, [1, b]]
print((g.digit ~ g.digit ~ g.digit ~ g.digit).parse "1234") // expect: [1, 2, 3, 4]
print(g.nested.parse "123")                                 // expect: [[1, 2], 3]
print(g.word.text.parse "ab")                               // expect: ab
print [g.digit.opt.parse "", g.digit.opt.parse "7", g.digit.orElse(0).parse ""]  // expect: [[], [7], 0]
print [g.digits.parse "1,2", g.digits.accepts "1,", g.digit.starSeparatedBy(g.letter).parse ""]
// expect: [[1, 2], false, []]
print [g.digit.plus.accepts "", g.digit.opt.star.accepts "12"]                  // expect: [false, true]
print((g.literal "a" | g.literal "ab").accepts "ab")        // expect: false
print((g.digit.ahead ~ g.anyChar).parse "5")                // expect: [5, 5]
print((g.letter.notFollowedBy(g.digit) ~ g.anyChar).accepts "a1")   // expect: false
print [g.charNotIn "ab".accepts "ж", g.charNotIn "ab".accepts "b"]  // expect: [true, false]
print(g.pair.wrapper { a, b -> b ++ a }.parse "12")         // expect: 21
print(g.pair.wrapper { both -> both.size }.parse "12")      // expect: 2
print [g.word.name, g.digit.star]                           // expect: [word, a parser]
g.pair.wrapper { a, b, c -> a }.parse "12"
// expect error: the wrapper of pair has 3 parameters for 2 items
