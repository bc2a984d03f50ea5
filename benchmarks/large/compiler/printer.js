// Writes a tree as source text. Expressions answer strings, and statements write lines.

"use strict";

const text = require("./text.js");
const visitors = require("./visitor.js");

class Printer extends visitors.Visitor {
  constructor() {
    super();
    this.out = new text.Writer();
  }

  format(tree) {
    this.visit(tree);
    return this.out.contents();
  }

  listed(nodes) {
    return text.commas(nodes.map((each) => this.visit(each)));
  }

  nested(node, lowest) {
    return node.precedence() < lowest ? `(${this.visit(node)})` : this.visit(node);
  }

  section(heading, body) {
    this.out.write(`${heading} {`);
    this.out.indented(() => this.visitChildren(body));
    this.out.write("}");
  }

  elseSection(body) {
    if (!body.isVacuous()) this.section("else", body);
  }

  annotated(node) {
    return `${node.name}: ${this.visit(node.annotation)}`;
  }

  visitNamedType(node) {
    return node.name;
  }

  visitArrayType(node) {
    return `[${this.visit(node.element)}]`;
  }

  visitFunctionType(node) {
    return `(${this.listed(node.parameters)}) -> ${this.visit(node.result)}`;
  }

  visitLiteral(node) {
    return `${node.value}`;
  }

  visitStringLiteral(node) {
    return `"${node.value}"`;
  }

  visitArrayLiteral(node) {
    return `[${this.listed(node.elements)}]`;
  }

  visitRecordLiteral(node) {
    return `new ${node.name}(${this.listed(node.fields)})`;
  }

  visitFieldValue(node) {
    return `${node.name}: ${this.visit(node.initial)}`;
  }

  visitEnumValue(node) {
    return `${node.name}::${node.member}`;
  }

  visitVariable(node) {
    return node.name;
  }

  visitUnary(node) {
    return node.spelling() + this.nested(node.operand, 8);
  }

  visitBinary(node) {
    const left = this.nested(node.left, node.precedence());
    return `${left} ${node.spelling()} ${this.nested(node.right, node.precedence() + 1)}`;
  }

  visitConditional(node) {
    const condition = this.nested(node.condition, 1);
    return `${condition} ? ${this.visit(node.consequent)} : ${this.visit(node.alternative)}`;
  }

  visitCall(node) {
    return `${this.nested(node.callee, 9)}(${this.listed(node.actuals)})`;
  }

  visitSubscript(node) {
    return `${this.nested(node.subject, 9)}[${this.visit(node.index)}]`;
  }

  visitSelection(node) {
    return `${this.nested(node.subject, 9)}.${node.name}`;
  }

  visitCompound(node) {
    this.section("", node);
  }

  visitAssignment(node) {
    this.out.write(`${this.visit(node.target)} = ${this.visit(node.source)};`);
  }

  visitIncrement(node) {
    this.out.write(`${this.visit(node.target)} += ${this.visit(node.source)};`);
  }

  visitEvaluation(node) {
    this.out.write(`${this.visit(node.subject)};`);
  }

  visitPrintStatement(node) {
    this.out.write(`print(${this.listed(node.actuals)});`);
  }

  visitAssertion(node) {
    this.out.write(`assert ${this.visit(node.condition)};`);
  }

  visitIfStatement(node) {
    this.section(`if ${this.visit(node.condition)}`, node.consequent);
    this.elseSection(node.alternative);
  }

  visitWhileLoop(node) {
    this.section(`while ${this.visit(node.condition)}`, node.body);
  }

  visitDoLoop(node) {
    this.section("do", node.body);
    this.out.write(`while ${this.visit(node.condition)};`);
  }

  visitRangeLoop(node) {
    this.section(
      `for ${node.counter.name} in ${this.visit(node.low)} .. ${this.visit(node.high)}`,
      node.body,
    );
  }

  visitEachLoop(node) {
    this.section(`each ${node.counter.name} in ${this.visit(node.subject)}`, node.body);
  }

  visitSwitchStatement(node) {
    this.out.write(`switch ${this.visit(node.subject)} {`);
    this.out.indented(() => {
      this.visitAll(node.arms);
      this.elseSection(node.alternative);
    });
    this.out.write("}");
  }

  visitSwitchArm(node) {
    this.section(`case ${this.visit(node.guard)}`, node.body);
  }

  visitBreakStatement(node) {
    this.out.write("break;");
  }

  visitContinueStatement(node) {
    this.out.write("continue;");
  }

  visitReturnStatement(node) {
    this.out.write(`return ${this.visit(node.subject)};`);
  }

  visitLetDeclaration(node) {
    this.out.write(`let ${node.name} = ${this.visit(node.initial)};`);
  }

  visitVarDeclaration(node) {
    this.out.write(`var ${this.annotated(node)} = ${this.visit(node.initial)};`);
  }

  visitParameter(node) {
    return this.annotated(node);
  }

  visitFieldDeclaration(node) {
    return this.annotated(node);
  }

  visitRecordDeclaration(node) {
    this.out.write(`record ${node.name} { ${this.listed(node.fields)} }`);
  }

  visitEnumDeclaration(node) {
    this.out.write(`enum ${node.name} { ${text.commas(node.members)} }`);
  }

  visitFunctionDeclaration(node) {
    this.section(
      `fn ${node.name}(${this.listed(node.parameters)}) -> ${this.visit(node.result)}`,
      node.body,
    );
  }
}

module.exports = { Printer };
