// The kinds of token. Each knows how to begin an expression, if it can.

import "ast" as ast

class token(line', lexeme') {
    def line is public = line'
    def lexeme is public = lexeme'
    method isSpelled(wanted) { false }
    method isName { false }
    method isEnd { false }
    method key { "" }
    method describe { "'{lexeme}'" }
    method beginExpression(parser) { parser.fail "an expression" }
}

class nameToken(line', lexeme') {
    inherit token(line', lexeme')
    method isName { true }
    method beginExpression(parser) { parser.afterName(self) }
}

class numberToken(line', lexeme') {
    inherit token(line', lexeme')
    method beginExpression(parser) { ast.intLiteral(line, lexeme.asNumber) }
}

class stringToken(line', lexeme') {
    inherit token(line', lexeme')
    method describe { "a string" }
    method beginExpression(parser) { ast.stringLiteral(line, lexeme) }
}

class fixedToken(line', lexeme') {
    inherit token(line', lexeme')
    method isSpelled(wanted) { lexeme == wanted }
    method key { lexeme }
}

class keywordToken(line', lexeme') {
    inherit fixedToken(line', lexeme')
    method beginExpression(parser) { parser.afterKeyword(self) }
}

class punctuationToken(line', lexeme') {
    inherit fixedToken(line', lexeme')
    method beginExpression(parser) { parser.afterPunctuation(self) }
}

class endToken(line') {
    inherit token(line', "")
    method isEnd { true }
    method describe { "the end of the file" }
}
