// The base of every pass over the tree. A visit that a pass does not define falls back on the
// visit for the node's base class, and in the end on a visit to each child.

"use strict";

class Visitor {
  visit(node) {
    return node.accept(this);
  }

  visitAll(nodes) {
    for (const each of nodes) {
      this.visit(each);
    }
  }

  visitChildren(node) {
    node.childrenDo((child) => this.visit(child));
  }

  visitNode(node) {
    this.visitChildren(node);
  }

  visitTypeExpression(node) {
    return this.visitNode(node);
  }

  visitExpression(node) {
    return this.visitNode(node);
  }

  visitLiteral(node) {
    return this.visitExpression(node);
  }

  visitUnary(node) {
    return this.visitExpression(node);
  }

  visitBinary(node) {
    return this.visitExpression(node);
  }

  visitStatement(node) {
    return this.visitNode(node);
  }

  visitLoop(node) {
    return this.visitStatement(node);
  }

  visitDeclaration(node) {
    return this.visitStatement(node);
  }

  visitArithmetic(node) {
    return this.visitBinary(node);
  }

  visitComparison(node) {
    return this.visitBinary(node);
  }

  visitEqualityTest(node) {
    return this.visitBinary(node);
  }

  visitLogical(node) {
    return this.visitBinary(node);
  }

  visitNamedType(node) {
    return this.visitTypeExpression(node);
  }

  visitArrayType(node) {
    return this.visitTypeExpression(node);
  }

  visitFunctionType(node) {
    return this.visitTypeExpression(node);
  }

  visitIntLiteral(node) {
    return this.visitLiteral(node);
  }

  visitBoolLiteral(node) {
    return this.visitLiteral(node);
  }

  visitStringLiteral(node) {
    return this.visitLiteral(node);
  }

  visitArrayLiteral(node) {
    return this.visitExpression(node);
  }

  visitRecordLiteral(node) {
    return this.visitExpression(node);
  }

  visitFieldValue(node) {
    return this.visitNode(node);
  }

  visitEnumValue(node) {
    return this.visitExpression(node);
  }

  visitVariable(node) {
    return this.visitExpression(node);
  }

  visitNegation(node) {
    return this.visitUnary(node);
  }

  visitInversion(node) {
    return this.visitUnary(node);
  }

  visitLengthOf(node) {
    return this.visitUnary(node);
  }

  visitTextOf(node) {
    return this.visitUnary(node);
  }

  visitAddition(node) {
    return this.visitArithmetic(node);
  }

  visitSubtraction(node) {
    return this.visitArithmetic(node);
  }

  visitProduct(node) {
    return this.visitArithmetic(node);
  }

  visitQuotient(node) {
    return this.visitArithmetic(node);
  }

  visitRemainder(node) {
    return this.visitArithmetic(node);
  }

  visitConcatenation(node) {
    return this.visitBinary(node);
  }

  visitLess(node) {
    return this.visitComparison(node);
  }

  visitAtMost(node) {
    return this.visitComparison(node);
  }

  visitGreater(node) {
    return this.visitComparison(node);
  }

  visitAtLeast(node) {
    return this.visitComparison(node);
  }

  visitEqual(node) {
    return this.visitEqualityTest(node);
  }

  visitUnequal(node) {
    return this.visitEqualityTest(node);
  }

  visitConjunction(node) {
    return this.visitLogical(node);
  }

  visitDisjunction(node) {
    return this.visitLogical(node);
  }

  visitConditional(node) {
    return this.visitExpression(node);
  }

  visitCall(node) {
    return this.visitExpression(node);
  }

  visitSubscript(node) {
    return this.visitExpression(node);
  }

  visitSelection(node) {
    return this.visitExpression(node);
  }

  visitCompound(node) {
    return this.visitStatement(node);
  }

  visitAssignment(node) {
    return this.visitStatement(node);
  }

  visitIncrement(node) {
    return this.visitStatement(node);
  }

  visitEvaluation(node) {
    return this.visitStatement(node);
  }

  visitPrintStatement(node) {
    return this.visitStatement(node);
  }

  visitAssertion(node) {
    return this.visitStatement(node);
  }

  visitIfStatement(node) {
    return this.visitStatement(node);
  }

  visitWhileLoop(node) {
    return this.visitLoop(node);
  }

  visitDoLoop(node) {
    return this.visitLoop(node);
  }

  visitRangeLoop(node) {
    return this.visitLoop(node);
  }

  visitEachLoop(node) {
    return this.visitLoop(node);
  }

  visitSwitchStatement(node) {
    return this.visitStatement(node);
  }

  visitSwitchArm(node) {
    return this.visitNode(node);
  }

  visitBreakStatement(node) {
    return this.visitStatement(node);
  }

  visitContinueStatement(node) {
    return this.visitStatement(node);
  }

  visitReturnStatement(node) {
    return this.visitStatement(node);
  }

  visitLetDeclaration(node) {
    return this.visitDeclaration(node);
  }

  visitVarDeclaration(node) {
    return this.visitDeclaration(node);
  }

  visitLoopVariable(node) {
    return this.visitDeclaration(node);
  }

  visitParameter(node) {
    return this.visitDeclaration(node);
  }

  visitFieldDeclaration(node) {
    return this.visitDeclaration(node);
  }

  visitRecordDeclaration(node) {
    return this.visitDeclaration(node);
  }

  visitEnumDeclaration(node) {
    return this.visitDeclaration(node);
  }

  visitFunctionDeclaration(node) {
    return this.visitDeclaration(node);
  }

  visitProgram(node) {
    return this.visitNode(node);
  }
}

module.exports = { Visitor };
