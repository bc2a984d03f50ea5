// A recursive-descent parser, with precedence climbing for the binary operators.

import "ast" as ast
import "diagnostics" as diagnostics

class infixRule(level', build') {
    def level is public = level'
    def build is public = build'
}

def infixRules = dictionary.empty

method defineInfix(mark, level, build) { infixRules.at(mark) put(infixRule(level, build)) }

defineInfix("||", 1, { line, a, b -> ast.disjunction(line, a, b) })
defineInfix("&&", 2, { line, a, b -> ast.conjunction(line, a, b) })
defineInfix("==", 3, { line, a, b -> ast.equal(line, a, b) })
defineInfix("!=", 3, { line, a, b -> ast.unequal(line, a, b) })
defineInfix("<", 4, { line, a, b -> ast.less(line, a, b) })
defineInfix("<=", 4, { line, a, b -> ast.atMost(line, a, b) })
defineInfix(">", 4, { line, a, b -> ast.greater(line, a, b) })
defineInfix(">=", 4, { line, a, b -> ast.atLeast(line, a, b) })
defineInfix("~", 5, { line, a, b -> ast.concatenation(line, a, b) })
defineInfix("+", 6, { line, a, b -> ast.addition(line, a, b) })
defineInfix("-", 6, { line, a, b -> ast.subtraction(line, a, b) })
defineInfix("*", 7, { line, a, b -> ast.product(line, a, b) })
defineInfix("/", 7, { line, a, b -> ast.quotient(line, a, b) })
defineInfix("%", 7, { line, a, b -> ast.remainder(line, a, b) })

class tokenReader(input') {
    def input = input'
    var position := 1

    method current { input.at(position) }
    method here { current.line }
    method advance {
        def token = current
        if (!token.isEnd) then { position := position + 1 }
        token
    }
    method sees(mark) { current.isSpelled(mark) }
    method skips(mark) {
        if (!sees(mark)) then { return false }
        advance
        true
    }
    method fail(wanted) {
        diagnostics.ParseError.raise "{here}: expected {wanted} near {current.describe}"
    }
    method expect(mark) { if (!skips(mark)) then { fail "'{mark}'" } }
    method expectName -> String {
        if (!current.isName) then { fail "a name" }
        advance.lexeme
    }
    method itemsUntil(closer) by(parseItem) {
        def items = list.empty
        while { !skips(closer) } do {
            if (!items.isEmpty) then { expect "," }
            items.add(parseItem.apply)
        }
        items
    }
    method ended(node) by(mark) {
        expect(mark)
        node
    }
}

class parser(input') {
    inherit tokenReader(input')

    method parseProgram {
        def declarations = list.empty
        while { !current.isEnd } do { declarations.add(parseDeclaration) }
        ast.program(1, declarations)
    }
    method parseDeclaration {
        def line = here
        match (advance.key)
            case { "fn" -> parseFunction(line) }
            case { "record" -> parseRecord(line) }
            case { "enum" -> parseEnum(line) }
            else { fail "a declaration" }
    }
    method parseFunction(line) {
        def name = ended(expectName) by "("
        def parameters = itemsUntil ")" by { ast.parameter(here, expectName, parseAnnotation) }
        expect "->"
        ast.functionDeclaration(line, name, parameters, parseType, parseCompound)
    }
    method parseRecord(line) {
        def name = ended(expectName) by "\{"
        def fields = itemsUntil "\}" by { ast.fieldDeclaration(here, expectName, parseAnnotation) }
        ast.recordDeclaration(line, name, fields)
    }
    method parseEnum(line) {
        def name = ended(expectName) by "\{"
        ast.enumDeclaration(line, name, itemsUntil "\}" by { expectName })
    }
    method parseAnnotation {
        expect ":"
        parseType
    }
    method parseType {
        def line = here
        if (skips "[") then { return ast.arrayType(line, ended(parseType) by "]") }
        if (skips "(") then {
            def parameters = itemsUntil ")" by { parseType }
            expect "->"
            return ast.functionType(line, parameters, parseType)
        }
        ast.namedType(line, expectName)
    }

    method parseCompound {
        def line = here
        def statements = list.empty
        expect "\{"
        while { !skips "\}" } do { statements.add(parseStatement) }
        ast.compound(line, statements)
    }
    method parseStatement {
        def line = here
        if (sees "\{") then { return parseCompound }
        if (skips "if") then { return parseIf(line) }
        if (skips "while") then { return ast.whileLoop(line, parseExpression, parseCompound) }
        if (skips "for") then { return parseRangeLoop(line) }
        if (skips "each") then { return parseEachLoop(line) }
        if (skips "switch") then { return parseSwitch(line) }
        ended(parseSimpleStatement(line)) by ";"
    }
    method parseSimpleStatement(line) {
        if (skips "let") then { return parseLet(line) }
        if (skips "var") then { return parseVar(line) }
        if (skips "do") then { return parseDoLoop(line) }
        if (skips "print") then { return parsePrint(line) }
        if (skips "assert") then { return ast.assertion(line, parseExpression) }
        if (skips "return") then { return ast.returnStatement(line, parseExpression) }
        if (skips "break") then { return ast.breakStatement(line) }
        if (skips "continue") then { return ast.continueStatement(line) }
        def target = parseExpression
        if (skips "=") then { return ast.assignment(line, target, parseExpression) }
        if (skips "+=") then { return ast.increment(line, target, parseExpression) }
        ast.evaluation(line, target)
    }
    method parseLet(line) { ast.letDeclaration(line, ended(expectName) by "=", parseExpression) }
    method parseVar(line) {
        ast.varDeclaration(line, expectName, ended(parseAnnotation) by "=", parseExpression)
    }
    method parsePrint(line) {
        expect "("
        ast.printStatement(line, parseExpressionsUntil ")")
    }
    method parseIf(line) { ast.ifStatement(line, parseExpression, parseCompound, parseElse) }
    method parseElse { if (skips "else") then { parseCompound } else { ast.compound(here, []) } }
    method parseDoLoop(line) {
        def body = ended(parseCompound) by "while"
        ast.doLoop(line, parseExpression, body)
    }
    method parseCounter { ast.loopVariable(here, ended(expectName) by "in") }
    method parseRangeLoop(line) {
        def counter = parseCounter
        def low = ended(parseExpression) by ".."
        ast.rangeLoop(line, counter, low, parseExpression, parseCompound)
    }
    method parseEachLoop(line) { ast.eachLoop(line, parseCounter, parseExpression, parseCompound) }
    method parseSwitch(line) {
        def subject = ended(parseExpression) by "\{"
        def arms = list.empty
        while { skips "case" } do { arms.add(ast.switchArm(here, parseExpression, parseCompound)) }
        ast.switchStatement(line, subject, arms, ended(parseElse) by "\}")
    }

    method parseExpressionsUntil(closer) { itemsUntil(closer) by { parseExpression } }
    method parseExpression {
        def condition = parseBinary 1
        if (!skips "?") then { return condition }
        ast.conditional(condition.line, condition, ended(parseExpression) by ":", parseExpression)
    }
    method parseBinary(lowest: Number) {
        var left := parseOperand
        while { infixRules.containsKey(current.key) } do {
            def rule = infixRules.at(current.key)
            if (rule.level < lowest) then { return left }
            left := rule.build.apply(advance.line, left, parseBinary(rule.level + 1))
        }
        left
    }
    method parseOperand { parseSuffixes(advance.beginExpression(self)) }
    method parseSuffixes(subject) {
        def line = here
        if (skips "(") then {
            parseSuffixes(ast.call(line, subject, parseExpressionsUntil ")"))
        } elseif { skips "[" } then {
            parseSuffixes(ast.subscript(line, subject, ended(parseExpression) by "]"))
        } elseif { skips "." } then {
            parseSuffixes(ast.selection(line, subject, expectName))
        } else {
            subject
        }
    }
    method afterName(token) {
        if (skips "::") then { return ast.enumValue(token.line, token.lexeme, expectName) }
        ast.variable(token.line, token.lexeme)
    }
    method afterKeyword(token) {
        match (token.lexeme)
            case { "true" -> ast.boolLiteral(token.line, true) }
            case { "false" -> ast.boolLiteral(token.line, false) }
            case { "new" -> parseRecordLiteral(token.line) }
            else { fail "an expression" }
    }
    method afterPunctuation(token) {
        def line = token.line
        match (token.lexeme)
            case { "(" -> ended(parseExpression) by ")" }
            case { "[" -> ast.arrayLiteral(line, parseExpressionsUntil "]") }
            case { "-" -> ast.negation(line, parseOperand) }
            case { "!" -> ast.inversion(line, parseOperand) }
            case { "#" -> ast.lengthOf(line, parseOperand) }
            case { "$" -> ast.textOf(line, parseOperand) }
            else { fail "an expression" }
    }
    method parseRecordLiteral(line) {
        def name = ended(expectName) by "("
        ast.recordLiteral(line, name, itemsUntil ")" by { parseFieldValue })
    }
    method parseFieldValue { ast.fieldValue(here, ended(expectName) by ":", parseExpression) }
}
