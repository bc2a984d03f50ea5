// The base of every pass over the tree. A visit that a pass does not define falls back on the
// visit for the node's base class, and in the end on a visit to each child.

trait visitor {
    method visit(node) { node.accept(self) }
    method visitAll(nodes) { for (nodes) do { each -> visit(each) } }
    method visitChildren(node) { node.childrenDo { child -> visit(child) } }
    method visitNode(node) { visitChildren(node) }

    method visitTypeExpression(node) { visitNode(node) }
    method visitExpression(node) { visitNode(node) }
    method visitLiteral(node) { visitExpression(node) }
    method visitUnary(node) { visitExpression(node) }
    method visitBinary(node) { visitExpression(node) }
    method visitStatement(node) { visitNode(node) }
    method visitLoop(node) { visitStatement(node) }
    method visitDeclaration(node) { visitStatement(node) }
    method visitArithmetic(node) { visitBinary(node) }
    method visitComparison(node) { visitBinary(node) }
    method visitEqualityTest(node) { visitBinary(node) }
    method visitLogical(node) { visitBinary(node) }
    method visitNamedType(node) { visitTypeExpression(node) }
    method visitArrayType(node) { visitTypeExpression(node) }
    method visitFunctionType(node) { visitTypeExpression(node) }
    method visitIntLiteral(node) { visitLiteral(node) }
    method visitBoolLiteral(node) { visitLiteral(node) }
    method visitStringLiteral(node) { visitLiteral(node) }
    method visitArrayLiteral(node) { visitExpression(node) }
    method visitRecordLiteral(node) { visitExpression(node) }
    method visitFieldValue(node) { visitNode(node) }
    method visitEnumValue(node) { visitExpression(node) }
    method visitVariable(node) { visitExpression(node) }
    method visitNegation(node) { visitUnary(node) }
    method visitInversion(node) { visitUnary(node) }
    method visitLengthOf(node) { visitUnary(node) }
    method visitTextOf(node) { visitUnary(node) }
    method visitAddition(node) { visitArithmetic(node) }
    method visitSubtraction(node) { visitArithmetic(node) }
    method visitProduct(node) { visitArithmetic(node) }
    method visitQuotient(node) { visitArithmetic(node) }
    method visitRemainder(node) { visitArithmetic(node) }
    method visitConcatenation(node) { visitBinary(node) }
    method visitLess(node) { visitComparison(node) }
    method visitAtMost(node) { visitComparison(node) }
    method visitGreater(node) { visitComparison(node) }
    method visitAtLeast(node) { visitComparison(node) }
    method visitEqual(node) { visitEqualityTest(node) }
    method visitUnequal(node) { visitEqualityTest(node) }
    method visitConjunction(node) { visitLogical(node) }
    method visitDisjunction(node) { visitLogical(node) }
    method visitConditional(node) { visitExpression(node) }
    method visitCall(node) { visitExpression(node) }
    method visitSubscript(node) { visitExpression(node) }
    method visitSelection(node) { visitExpression(node) }
    method visitCompound(node) { visitStatement(node) }
    method visitAssignment(node) { visitStatement(node) }
    method visitIncrement(node) { visitStatement(node) }
    method visitEvaluation(node) { visitStatement(node) }
    method visitPrintStatement(node) { visitStatement(node) }
    method visitAssertion(node) { visitStatement(node) }
    method visitIfStatement(node) { visitStatement(node) }
    method visitWhileLoop(node) { visitLoop(node) }
    method visitDoLoop(node) { visitLoop(node) }
    method visitRangeLoop(node) { visitLoop(node) }
    method visitEachLoop(node) { visitLoop(node) }
    method visitSwitchStatement(node) { visitStatement(node) }
    method visitSwitchArm(node) { visitNode(node) }
    method visitBreakStatement(node) { visitStatement(node) }
    method visitContinueStatement(node) { visitStatement(node) }
    method visitReturnStatement(node) { visitStatement(node) }
    method visitLetDeclaration(node) { visitDeclaration(node) }
    method visitVarDeclaration(node) { visitDeclaration(node) }
    method visitLoopVariable(node) { visitDeclaration(node) }
    method visitParameter(node) { visitDeclaration(node) }
    method visitFieldDeclaration(node) { visitDeclaration(node) }
    method visitRecordDeclaration(node) { visitDeclaration(node) }
    method visitEnumDeclaration(node) { visitDeclaration(node) }
    method visitFunctionDeclaration(node) { visitDeclaration(node) }
    method visitProgram(node) { visitNode(node) }
}
