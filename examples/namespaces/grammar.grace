// The syntax of the last language in David Schmidt's "Namespace-based language modelling".

import "grammars" as grammars

def reservedWords = set [
    "begin", "class", "else", "end", "extends", "if", "in", "new", "private", "proc", "super", "superob",
    "this", "var", "while", "with"
]

class syntax {
    inherit grammars.executableGrammar

    def program is public = commands

    def commands = (command ~ symbol ";".opt).star
    def command = tokenFor(declaration | whileLoop | conditional | block | assignment | call | locking)
    def whileLoop = keyword "while" ~ expression ~ symbol ":" ~ commands ~ keyword "end"
    def conditional = keyword "if" ~ expression ~ symbol ":" ~ commands ~ elsePart.opt ~ keyword "end"
    def elsePart = keyword "else" ~ commands
    def block = keyword "begin" ~ declarations ~ keyword "in" ~ commands ~ keyword "end"
    def assignment = lefthandside ~ symbol "=" ~ expression
    def call = lefthandside ~ arguments

    def declarations = (declaration ~ symbol ";".opt).plus
    def declaration = keyword "private".opt ~ (variable | procedure | classDeclaration)
    def variable = keyword "var" ~ identifier ~ symbol "=" ~ expression
    def procedure = keyword "proc" ~ identifier ~ parameters ~ symbol ":" ~ commands ~ keyword "end"
    def classDeclaration = keyword "class" ~ identifier ~ parameters ~ classBody
    def classBody = (keyword "private" ~ declarations).opt ~ symbol ":" ~ template
    def parameters = (symbol "(" ~ identifier.starSeparatedBy(symbol ",") ~ symbol ")").opt
    def arguments = symbol "(" ~ expression.starSeparatedBy(symbol ",") ~ symbol ")"

    def expression = binaryOperators [["==", "<"], ["+", "-"], ["*"]] on(operand)
    def operand = numeral | creation | locking | parenthesised | currentObject | reading
    def creation = keyword "new" ~ template
    def locking = symbol "!" ~ operand
    def parenthesised = symbol "(" ~ expression ~ symbol ")"
    def currentObject = keyword "this".notFollowedBy(symbol ".")
    def reading = lefthandside.notFollowedBy(symbol "(")

    def template = (body | extension | qualification | instantiation).separatedBy(symbol "+")
    def body = symbol "\{" ~ commands ~ symbol "\}"
    def extension = keyword "extends" ~ template ~ keyword "with" ~ body
    def qualification = keyword "private" ~ declarations ~ keyword "in" ~ template
    def instantiation = lefthandside ~ arguments

    def lefthandside = startOfPath ~ (symbol "." ~ identifier).star
    def startOfPath = ownField | inheritedField | identifier
    def ownField = keyword "this" ~ symbol "." ~ identifier
    def inheritedField = keyword "super" ~ symbol "." ~ identifier

    def identifier = tokenFor((letter ~ (letter | digit | char "_").star).text).satisfying { token ->
        reservedWords.contains(token.value).not
    }
    def numeral = tokenFor(digit.plus.text)
    def comment = (literal "//" | char "#") ~ charNotIn "\n".star

    method symbol(text) { tokenFromSymbol(text) }
}
