// A visitor that replaces each child by the result of its visit, and the constant folder.

"use strict";

const ast = require("./ast.js");
const visitors = require("./visitor.js");

class Rewriter extends visitors.Visitor {
  rewriteAll(nodes) {
    return nodes.map((each) => this.visit(each));
  }

  visitNode(node) {
    this.visitChildren(node);
    return node;
  }

  visitUnary(node) {
    node.operand = this.visit(node.operand);
    return node;
  }

  visitBinary(node) {
    node.left = this.visit(node.left);
    node.right = this.visit(node.right);
    return node;
  }

  visitArrayLiteral(node) {
    node.elements = this.rewriteAll(node.elements);
    return node;
  }

  visitFieldValue(node) {
    node.initial = this.visit(node.initial);
    return node;
  }

  visitConditional(node) {
    node.condition = this.visit(node.condition);
    node.consequent = this.visit(node.consequent);
    node.alternative = this.visit(node.alternative);
    return node;
  }

  visitCall(node) {
    node.callee = this.visit(node.callee);
    node.actuals = this.rewriteAll(node.actuals);
    return node;
  }

  visitSubscript(node) {
    node.subject = this.visit(node.subject);
    node.index = this.visit(node.index);
    return node;
  }

  visitSelection(node) {
    node.subject = this.visit(node.subject);
    return node;
  }

  visitCompound(node) {
    node.statements = this.rewriteAll(node.statements);
    return node;
  }

  visitAssignment(node) {
    node.target = this.visit(node.target);
    node.source = this.visit(node.source);
    return node;
  }

  visitIncrement(node) {
    node.target = this.visit(node.target);
    node.source = this.visit(node.source);
    return node;
  }

  visitEvaluation(node) {
    node.subject = this.visit(node.subject);
    return node;
  }

  visitPrintStatement(node) {
    node.actuals = this.rewriteAll(node.actuals);
    return node;
  }

  visitAssertion(node) {
    node.condition = this.visit(node.condition);
    return node;
  }

  visitIfStatement(node) {
    node.condition = this.visit(node.condition);
    node.consequent = this.visit(node.consequent);
    node.alternative = this.visit(node.alternative);
    return node;
  }

  visitLoop(node) {
    node.condition = this.visit(node.condition);
    node.body = this.visit(node.body);
    return node;
  }

  visitRangeLoop(node) {
    node.low = this.visit(node.low);
    node.high = this.visit(node.high);
    node.body = this.visit(node.body);
    return node;
  }

  visitEachLoop(node) {
    node.subject = this.visit(node.subject);
    node.body = this.visit(node.body);
    return node;
  }

  visitSwitchArm(node) {
    node.guard = this.visit(node.guard);
    node.body = this.visit(node.body);
    return node;
  }

  visitReturnStatement(node) {
    node.subject = this.visit(node.subject);
    return node;
  }

  visitLetDeclaration(node) {
    node.initial = this.visit(node.initial);
    return node;
  }

  visitVarDeclaration(node) {
    node.initial = this.visit(node.initial);
    return node;
  }

  visitSwitchStatement(node) {
    node.subject = this.visit(node.subject);
    this.visitAll(node.arms);
    node.alternative = this.visit(node.alternative);
    return node;
  }
}

class Folder extends Rewriter {
  constructor() {
    super();
    this.foldCount = 0;
  }

  folded(replacement) {
    this.foldCount += 1;
    return replacement;
  }

  literalFor(node, constant) {
    if (typeof constant === "number") return new ast.IntLiteral(node.line, constant);
    if (typeof constant === "string") return new ast.StringLiteral(node.line, constant);
    return new ast.BoolLiteral(node.line, constant);
  }

  foldUnaryBy(node, operation) {
    if (!super.visitUnary(node).operand.isConstant()) return node;
    return this.folded(this.literalFor(node, operation(node.operand.value)));
  }

  chooseBranch(node) {
    if (!node.condition.isConstant()) return node;
    return this.folded(node.condition.value ? node.consequent : node.alternative);
  }

  visitNegation(node) {
    return this.foldUnaryBy(node, (number) => 0 - number);
  }

  visitInversion(node) {
    return this.foldUnaryBy(node, (truth) => !truth);
  }

  visitLengthOf(node) {
    return this.foldUnaryBy(node, (string) => string.length);
  }

  visitTextOf(node) {
    return this.foldUnaryBy(node, (constant) => `${constant}`);
  }

  visitBinary(node) {
    super.visitBinary(node);
    if (node.canEvaluate()) {
      return this.folded(this.literalFor(node, node.evaluate(node.left.value, node.right.value)));
    } else if (node.right.isConstant() && node.isNeutral(node.right.value)) {
      return this.folded(node.left);
    } else {
      return node;
    }
  }

  visitConditional(node) {
    return this.chooseBranch(super.visitConditional(node));
  }

  visitIfStatement(node) {
    return this.chooseBranch(super.visitIfStatement(node));
  }

  visitCompound(node) {
    const kept = [];
    for (const each of this.rewriteAll(node.statements)) {
      if (!each.isVacuous()) kept.push(each);
      if (each.alwaysJumps()) return new ast.Compound(node.line, kept);
    }
    return new ast.Compound(node.line, kept);
  }
}

module.exports = { Folder };
