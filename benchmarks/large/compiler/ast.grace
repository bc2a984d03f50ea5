// The syntax tree: base classes, and one class for each kind of node.

import "types" as types

class node(line') {
    use identityEquality
    def line is public = line'
    method children { [] }
    method childrenDo(action) { for (children) do { child -> action.apply(child) } }
    method nodeCount {
        var count := 1
        childrenDo { child -> count := count + child.nodeCount }
        count
    }
}

class typeExpression(line') {
    inherit node(line')
}

class expression(line') {
    inherit node(line')
    var staticType is public := types.unknown
    method precedence { 9 }
    method isConstant { false }
    method isAssignable { false }
}

class literal(line', value') {
    inherit expression(line')
    def value is public = value'
    method isConstant { true }
}

class unary(line', operand') {
    inherit expression(line')
    var operand is public := operand'
    method precedence { 8 }
    method children { [operand] }
}

class binary(line', left', right') {
    inherit expression(line')
    var left is public := left'
    var right is public := right'
    method children { [left, right] }
    method hasConstantOperands { left.isConstant && { right.isConstant } }
    method isNeutral(constant) { false }
    method canEvaluate { hasConstantOperands }
}

class statement(line') {
    inherit node(line')
    method alwaysJumps { false }
    method isVacuous { false }
}

class loop(line', body') {
    inherit statement(line')
    var body is public := body'
}

class declaration(line', name') {
    inherit statement(line')
    def name is public = name'
    var symbol is public
}

class arithmetic(line', left', right') {
    inherit binary(line', left', right')
    method precedence { 6 }
}

class comparison(line', left', right') {
    inherit binary(line', left', right')
    method precedence { 4 }
}

class equalityTest(line', left', right') {
    inherit binary(line', left', right')
    method precedence { 3 }
}

class logical(line', left', right') {
    inherit binary(line', left', right')
    method precedence { 2 }
}

class namedType(line', name') {
    inherit typeExpression(line')
    def name is public = name'
    method accept(visitor) { visitor.visitNamedType(self) }
}

class arrayType(line', element') {
    inherit typeExpression(line')
    def element is public = element'
    method children { [element] }
    method accept(visitor) { visitor.visitArrayType(self) }
}

class functionType(line', parameters', result') {
    inherit typeExpression(line')
    def parameters is public = parameters'
    def result is public = result'
    method children { parameters ++ [result] }
    method accept(visitor) { visitor.visitFunctionType(self) }
}

class intLiteral(line', value') {
    inherit literal(line', value')
    method accept(visitor) { visitor.visitIntLiteral(self) }
}

class boolLiteral(line', value') {
    inherit literal(line', value')
    method accept(visitor) { visitor.visitBoolLiteral(self) }
}

class stringLiteral(line', value') {
    inherit literal(line', value')
    method accept(visitor) { visitor.visitStringLiteral(self) }
}

class arrayLiteral(line', elements') {
    inherit expression(line')
    var elements is public := elements'
    method children { elements }
    method accept(visitor) { visitor.visitArrayLiteral(self) }
}

class recordLiteral(line', name', fields') {
    inherit expression(line')
    def name is public = name'
    def fields is public = fields'
    method children { fields }
    method accept(visitor) { visitor.visitRecordLiteral(self) }
}

class fieldValue(line', name', initial') {
    inherit node(line')
    def name is public = name'
    var initial is public := initial'
    method children { [initial] }
    method accept(visitor) { visitor.visitFieldValue(self) }
}

class enumValue(line', name', member') {
    inherit expression(line')
    def name is public = name'
    def member is public = member'
    method accept(visitor) { visitor.visitEnumValue(self) }
}

class variable(line', name') {
    inherit expression(line')
    def name is public = name'
    var symbol is public
    method isAssignable { symbol.isMutable }
    method accept(visitor) { visitor.visitVariable(self) }
}

class negation(line', operand') {
    inherit unary(line', operand')
    method spelling { "-" }
    method mnemonic { "neg" }
    method accept(visitor) { visitor.visitNegation(self) }
}

class inversion(line', operand') {
    inherit unary(line', operand')
    method spelling { "!" }
    method mnemonic { "not" }
    method accept(visitor) { visitor.visitInversion(self) }
}

class lengthOf(line', operand') {
    inherit unary(line', operand')
    method spelling { "#" }
    method mnemonic { "len" }
    method accept(visitor) { visitor.visitLengthOf(self) }
}

class textOf(line', operand') {
    inherit unary(line', operand')
    method spelling { "$" }
    method mnemonic { "str" }
    method accept(visitor) { visitor.visitTextOf(self) }
}

class addition(line', left', right') {
    inherit arithmetic(line', left', right')
    method spelling { "+" }
    method mnemonic { "add" }
    method evaluate(a, b) { a + b }
    method isNeutral(constant) { constant == 0 }
    method accept(visitor) { visitor.visitAddition(self) }
}

class subtraction(line', left', right') {
    inherit arithmetic(line', left', right')
    method spelling { "-" }
    method mnemonic { "sub" }
    method evaluate(a, b) { a - b }
    method isNeutral(constant) { constant == 0 }
    method accept(visitor) { visitor.visitSubtraction(self) }
}

class product(line', left', right') {
    inherit arithmetic(line', left', right')
    method spelling { "*" }
    method mnemonic { "mul" }
    method evaluate(a, b) { a * b }
    method isNeutral(constant) { constant == 1 }
    method precedence { 7 }
    method accept(visitor) { visitor.visitProduct(self) }
}

class quotient(line', left', right') {
    inherit arithmetic(line', left', right')
    method spelling { "/" }
    method mnemonic { "div" }
    method evaluate(a, b) { (a / b).floor }
    method isNeutral(constant) { constant == 1 }
    method precedence { 7 }
    method canEvaluate { hasConstantOperands && { left.value ≥ 0 } && { right.value > 0 } }
    method accept(visitor) { visitor.visitQuotient(self) }
}

class remainder(line', left', right') {
    inherit arithmetic(line', left', right')
    method spelling { "%" }
    method mnemonic { "rem" }
    method evaluate(a, b) { a % b }
    method precedence { 7 }
    method canEvaluate { hasConstantOperands && { left.value ≥ 0 } && { right.value > 0 } }
    method accept(visitor) { visitor.visitRemainder(self) }
}

class concatenation(line', left', right') {
    inherit binary(line', left', right')
    method spelling { "~" }
    method mnemonic { "cat" }
    method evaluate(a, b) { a ++ b }
    method isNeutral(constant) { constant == "" }
    method precedence { 5 }
    method accept(visitor) { visitor.visitConcatenation(self) }
}

class less(line', left', right') {
    inherit comparison(line', left', right')
    method spelling { "<" }
    method mnemonic { "lt" }
    method evaluate(a, b) { a < b }
    method accept(visitor) { visitor.visitLess(self) }
}

class atMost(line', left', right') {
    inherit comparison(line', left', right')
    method spelling { "<=" }
    method mnemonic { "le" }
    method evaluate(a, b) { a ≤ b }
    method accept(visitor) { visitor.visitAtMost(self) }
}

class greater(line', left', right') {
    inherit comparison(line', left', right')
    method spelling { ">" }
    method mnemonic { "gt" }
    method evaluate(a, b) { a > b }
    method accept(visitor) { visitor.visitGreater(self) }
}

class atLeast(line', left', right') {
    inherit comparison(line', left', right')
    method spelling { ">=" }
    method mnemonic { "ge" }
    method evaluate(a, b) { a ≥ b }
    method accept(visitor) { visitor.visitAtLeast(self) }
}

class equal(line', left', right') {
    inherit equalityTest(line', left', right')
    method spelling { "==" }
    method mnemonic { "eq" }
    method evaluate(a, b) { a == b }
    method accept(visitor) { visitor.visitEqual(self) }
}

class unequal(line', left', right') {
    inherit equalityTest(line', left', right')
    method spelling { "!=" }
    method mnemonic { "ne" }
    method evaluate(a, b) { a ≠ b }
    method accept(visitor) { visitor.visitUnequal(self) }
}

class conjunction(line', left', right') {
    inherit logical(line', left', right')
    method spelling { "&&" }
    method mnemonic { "and" }
    method evaluate(a, b) { a && b }
    method isNeutral(constant) { constant == true }
    method decidingValue { false }
    method accept(visitor) { visitor.visitConjunction(self) }
}

class disjunction(line', left', right') {
    inherit logical(line', left', right')
    method spelling { "||" }
    method mnemonic { "or" }
    method evaluate(a, b) { a || b }
    method isNeutral(constant) { constant == false }
    method decidingValue { true }
    method precedence { 1 }
    method accept(visitor) { visitor.visitDisjunction(self) }
}

class conditional(line', condition', consequent', alternative') {
    inherit expression(line')
    var condition is public := condition'
    var consequent is public := consequent'
    var alternative is public := alternative'
    method precedence { 0 }
    method children { [condition, consequent, alternative] }
    method accept(visitor) { visitor.visitConditional(self) }
}

class call(line', callee', actuals') {
    inherit expression(line')
    var callee is public := callee'
    var actuals is public := actuals'
    method children { [callee] ++ actuals }
    method accept(visitor) { visitor.visitCall(self) }
}

class subscript(line', subject', index') {
    inherit expression(line')
    var subject is public := subject'
    var index is public := index'
    method isAssignable { true }
    method children { [subject, index] }
    method accept(visitor) { visitor.visitSubscript(self) }
}

class selection(line', subject', name') {
    inherit expression(line')
    var subject is public := subject'
    def name is public = name'
    method isAssignable { true }
    method children { [subject] }
    method accept(visitor) { visitor.visitSelection(self) }
}

class compound(line', statements') {
    inherit statement(line')
    var statements is public := statements'
    method isVacuous { statements.isEmpty }
    method alwaysJumps { statements.anySatisfy { each -> each.alwaysJumps } }
    method children { statements }
    method accept(visitor) { visitor.visitCompound(self) }
}

class assignment(line', target', source') {
    inherit statement(line')
    var target is public := target'
    var source is public := source'
    method children { [target, source] }
    method accept(visitor) { visitor.visitAssignment(self) }
}

class increment(line', target', source') {
    inherit statement(line')
    var target is public := target'
    var source is public := source'
    method children { [target, source] }
    method accept(visitor) { visitor.visitIncrement(self) }
}

class evaluation(line', subject') {
    inherit statement(line')
    var subject is public := subject'
    method isVacuous { subject.isConstant }
    method children { [subject] }
    method accept(visitor) { visitor.visitEvaluation(self) }
}

class printStatement(line', actuals') {
    inherit statement(line')
    var actuals is public := actuals'
    method children { actuals }
    method accept(visitor) { visitor.visitPrintStatement(self) }
}

class assertion(line', condition') {
    inherit statement(line')
    var condition is public := condition'
    method isVacuous { condition.isConstant && { condition.value == true } }
    method children { [condition] }
    method accept(visitor) { visitor.visitAssertion(self) }
}

class ifStatement(line', condition', consequent', alternative') {
    inherit statement(line')
    var condition is public := condition'
    var consequent is public := consequent'
    var alternative is public := alternative'
    method alwaysJumps { consequent.alwaysJumps && { alternative.alwaysJumps } }
    method children { [condition, consequent, alternative] }
    method accept(visitor) { visitor.visitIfStatement(self) }
}

class whileLoop(line', condition', body') {
    inherit loop(line', body')
    var condition is public := condition'
    method children { [condition, body] }
    method accept(visitor) { visitor.visitWhileLoop(self) }
}

class doLoop(line', condition', body') {
    inherit loop(line', body')
    var condition is public := condition'
    method children { [body, condition] }
    method accept(visitor) { visitor.visitDoLoop(self) }
}

class rangeLoop(line', counter', low', high', body') {
    inherit loop(line', body')
    def counter is public = counter'
    var low is public := low'
    var high is public := high'
    method children { [low, high, counter, body] }
    method accept(visitor) { visitor.visitRangeLoop(self) }
}

class eachLoop(line', counter', subject', body') {
    inherit loop(line', body')
    def counter is public = counter'
    var subject is public := subject'
    method children { [subject, counter, body] }
    method accept(visitor) { visitor.visitEachLoop(self) }
}

class switchStatement(line', subject', arms', alternative') {
    inherit statement(line')
    var subject is public := subject'
    def arms is public = arms'
    var alternative is public := alternative'
    method children { [subject] ++ arms ++ [alternative] }
    method accept(visitor) { visitor.visitSwitchStatement(self) }
}

class switchArm(line', guard', body') {
    inherit node(line')
    var guard is public := guard'
    var body is public := body'
    method children { [guard, body] }
    method accept(visitor) { visitor.visitSwitchArm(self) }
}

class breakStatement(line') {
    inherit statement(line')
    method alwaysJumps { true }
    method accept(visitor) { visitor.visitBreakStatement(self) }
}

class continueStatement(line') {
    inherit statement(line')
    method alwaysJumps { true }
    method accept(visitor) { visitor.visitContinueStatement(self) }
}

class returnStatement(line', subject') {
    inherit statement(line')
    var subject is public := subject'
    method alwaysJumps { true }
    method children { [subject] }
    method accept(visitor) { visitor.visitReturnStatement(self) }
}

class letDeclaration(line', name', initial') {
    inherit declaration(line', name')
    var initial is public := initial'
    method children { [initial] }
    method accept(visitor) { visitor.visitLetDeclaration(self) }
}

class varDeclaration(line', name', annotation', initial') {
    inherit declaration(line', name')
    def annotation is public = annotation'
    var initial is public := initial'
    method children { [annotation, initial] }
    method accept(visitor) { visitor.visitVarDeclaration(self) }
}

class loopVariable(line', name') {
    inherit declaration(line', name')
    method accept(visitor) { visitor.visitLoopVariable(self) }
}

class parameter(line', name', annotation') {
    inherit declaration(line', name')
    def annotation is public = annotation'
    method children { [annotation] }
    method accept(visitor) { visitor.visitParameter(self) }
}

class fieldDeclaration(line', name', annotation') {
    inherit declaration(line', name')
    def annotation is public = annotation'
    method children { [annotation] }
    method accept(visitor) { visitor.visitFieldDeclaration(self) }
}

class recordDeclaration(line', name', fields') {
    inherit declaration(line', name')
    def fields is public = fields'
    method children { fields }
    method accept(visitor) { visitor.visitRecordDeclaration(self) }
}

class enumDeclaration(line', name', members') {
    inherit declaration(line', name')
    def members is public = members'
    method accept(visitor) { visitor.visitEnumDeclaration(self) }
}

class functionDeclaration(line', name', parameters', result', body') {
    inherit declaration(line', name')
    def parameters is public = parameters'
    def result is public = result'
    var body is public := body'
    method children { parameters ++ [result, body] }
    method accept(visitor) { visitor.visitFunctionDeclaration(self) }
}

class program(line', declarations') {
    inherit node(line')
    var declarations is public := declarations'
    method children { declarations }
    method accept(visitor) { visitor.visitProgram(self) }
}
