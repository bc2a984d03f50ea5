import "grammars" as grammars

class arithmetic {
    inherit grammars.executableGrammar
    def expression is public = binaryOperators [["<", "<="], ["+", "-"], rightAssociative ["^"]] on(operand)
    def operand = tokenFor(digit) | (tokenFromChar "(" ~ expression ~ tokenFromChar ")").wrapper { _, e, _ -> e }
}

class bracketing {
    inherit arithmetic alias plain = expression
    method expression { plain.wrapper { left, operator, right -> "({left}{operator}{right})" } }
}

print(arithmetic.expression.parse "1 - 2 - 3")                  // expect: [[1, -, 2], -, 3]
print(bracketing.expression.parse "1 + 2^3^4 <= (5 - 6)^7")     // expect: ((1+(2^(3^4)))<=((5-6)^7))
print(bracketing.expression.parse "8")                          // expect: 8
