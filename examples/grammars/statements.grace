// One grammar, an extension of it, and two tools that work on either: a tree builder and a syntax
// colourer. After the running example of Gilad Bracha's "Executable Grammars in Newspeak".

import "grammars" as grammars

def returns = object {
    class grammar {
        inherit grammars.executableGrammar

        def statement is public = returnStatement
        def returnStatement = hat ~ expression
        def expression = number | identifier
        def hat = tokenFromChar "^"
        def number = tokenFor(digit.plus)
        def identifier = tokenFor(letter ~ (letter | digit).star)
    }
}

def conditionals = object {
    class grammar {
        inherit returns.grammar

        def statement is public = ifStatement | returnStatement
        def ifStatement = keyword "if" ~ expression ~ keyword "then" ~ statement ~ keyword "else" ~ statement
    }
}

// A tool is a mixin: its parent is a parameter.
class treeBuilderFor(language) {
    inherit language.grammar
        alias plainReturn = returnStatement
        alias plainNumber = number
        alias plainIdentifier = identifier

    method returnStatement { plainReturn.wrapper { _, value -> "(return {value})" } }
    method number { plainNumber.wrapper { token -> "(number {token.text})" } }
    method identifier { plainIdentifier.wrapper { token -> "(variable {token.text})" } }
}

class conditionalTreeBuilder {
    inherit treeBuilderFor(conditionals) alias plainIf = ifStatement

    method ifStatement { plainIf.wrapper { _, test, _, yes, _, no -> "(if {test} {yes} {no})" } }
}

class colourerFor(language) {
    inherit language.grammar
        alias plainKeyword(_) = keyword(_)
        alias plainNumber = number
        alias plainIdentifier = identifier

    def spans = list.empty

    method keyword(word) { mark(plainKeyword(word)) with "b" }
    method number { mark(plainNumber) with "u" }
    method identifier { mark(plainIdentifier) with "i" }
    method mark(parser) with(tag) { parser.wrapper { token -> spans.add(tag::token) } }

    method htmlOf(source) {
        spans.clear
        self.statement.parse(source)
        var html := ""
        var next := 1
        spans.do { span ->
            def token = span.value
            html := html ++ source.substringFrom(next) to(token.start - 1) ++ "<{span.key}>{token.text}</{span.key}>"
            next := token.end + 1
        }
        html ++ source.substringFrom(next)
    }
}

def program = "if ready then ^ 42 else ^ x1"

print(treeBuilderFor(returns).statement.parse "^ x1")
// expect: (return (variable x1))
print(conditionalTreeBuilder.statement.parse(program))
// expect: (if (variable ready) (return (number 42)) (return (variable x1)))
print(colourerFor(returns).htmlOf "^  7")
// expect: ^  <u>7</u>
print(colourerFor(conditionals).htmlOf(program))
// expect: <b>if</b> <i>ready</i> <b>then</b> ^ <u>42</u> <b>else</b> ^ <i>x1</i>
