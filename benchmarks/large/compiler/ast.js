// The syntax tree: base classes, and one class for each kind of node.

"use strict";

const types = require("./types.js");

class Node {
  constructor(line) {
    this.line = line;
  }

  children() {
    return [];
  }

  childrenDo(action) {
    for (const child of this.children()) {
      action(child);
    }
  }

  nodeCount() {
    let count = 1;
    this.childrenDo((child) => {
      count += child.nodeCount();
    });
    return count;
  }
}

class TypeExpression extends Node {}

class Expression extends Node {
  constructor(line) {
    super(line);
    this.staticType = types.unknown;
  }

  precedence() {
    return 9;
  }

  isConstant() {
    return false;
  }

  isAssignable() {
    return false;
  }
}

class Literal extends Expression {
  constructor(line, value) {
    super(line);
    this.value = value;
  }

  isConstant() {
    return true;
  }
}

class Unary extends Expression {
  constructor(line, operand) {
    super(line);
    this.operand = operand;
  }

  precedence() {
    return 8;
  }

  children() {
    return [this.operand];
  }
}

class Binary extends Expression {
  constructor(line, left, right) {
    super(line);
    this.left = left;
    this.right = right;
  }

  children() {
    return [this.left, this.right];
  }

  hasConstantOperands() {
    return this.left.isConstant() && this.right.isConstant();
  }

  isNeutral(constant) {
    return false;
  }

  canEvaluate() {
    return this.hasConstantOperands();
  }
}

class Statement extends Node {
  alwaysJumps() {
    return false;
  }

  isVacuous() {
    return false;
  }
}

class Loop extends Statement {
  constructor(line, body) {
    super(line);
    this.body = body;
  }
}

class Declaration extends Statement {
  constructor(line, name) {
    super(line);
    this.name = name;
    this.symbol = null;
  }
}

class Arithmetic extends Binary {
  precedence() {
    return 6;
  }
}

class Comparison extends Binary {
  precedence() {
    return 4;
  }
}

class EqualityTest extends Binary {
  precedence() {
    return 3;
  }
}

class Logical extends Binary {
  precedence() {
    return 2;
  }
}

class NamedType extends TypeExpression {
  constructor(line, name) {
    super(line);
    this.name = name;
  }

  accept(visitor) {
    return visitor.visitNamedType(this);
  }
}

class ArrayType extends TypeExpression {
  constructor(line, element) {
    super(line);
    this.element = element;
  }

  children() {
    return [this.element];
  }

  accept(visitor) {
    return visitor.visitArrayType(this);
  }
}

class FunctionType extends TypeExpression {
  constructor(line, parameters, result) {
    super(line);
    this.parameters = parameters;
    this.result = result;
  }

  children() {
    return [...this.parameters, this.result];
  }

  accept(visitor) {
    return visitor.visitFunctionType(this);
  }
}

class IntLiteral extends Literal {
  accept(visitor) {
    return visitor.visitIntLiteral(this);
  }
}

class BoolLiteral extends Literal {
  accept(visitor) {
    return visitor.visitBoolLiteral(this);
  }
}

class StringLiteral extends Literal {
  accept(visitor) {
    return visitor.visitStringLiteral(this);
  }
}

class ArrayLiteral extends Expression {
  constructor(line, elements) {
    super(line);
    this.elements = elements;
  }

  children() {
    return this.elements;
  }

  accept(visitor) {
    return visitor.visitArrayLiteral(this);
  }
}

class RecordLiteral extends Expression {
  constructor(line, name, fields) {
    super(line);
    this.name = name;
    this.fields = fields;
  }

  children() {
    return this.fields;
  }

  accept(visitor) {
    return visitor.visitRecordLiteral(this);
  }
}

class FieldValue extends Node {
  constructor(line, name, initial) {
    super(line);
    this.name = name;
    this.initial = initial;
  }

  children() {
    return [this.initial];
  }

  accept(visitor) {
    return visitor.visitFieldValue(this);
  }
}

class EnumValue extends Expression {
  constructor(line, name, member) {
    super(line);
    this.name = name;
    this.member = member;
  }

  accept(visitor) {
    return visitor.visitEnumValue(this);
  }
}

class Variable extends Expression {
  constructor(line, name) {
    super(line);
    this.name = name;
    this.symbol = null;
  }

  isAssignable() {
    return this.symbol.isMutable();
  }

  accept(visitor) {
    return visitor.visitVariable(this);
  }
}

class Negation extends Unary {
  spelling() {
    return "-";
  }

  mnemonic() {
    return "neg";
  }

  accept(visitor) {
    return visitor.visitNegation(this);
  }
}

class Inversion extends Unary {
  spelling() {
    return "!";
  }

  mnemonic() {
    return "not";
  }

  accept(visitor) {
    return visitor.visitInversion(this);
  }
}

class LengthOf extends Unary {
  spelling() {
    return "#";
  }

  mnemonic() {
    return "len";
  }

  accept(visitor) {
    return visitor.visitLengthOf(this);
  }
}

class TextOf extends Unary {
  spelling() {
    return "$";
  }

  mnemonic() {
    return "str";
  }

  accept(visitor) {
    return visitor.visitTextOf(this);
  }
}

class Addition extends Arithmetic {
  spelling() {
    return "+";
  }

  mnemonic() {
    return "add";
  }

  evaluate(a, b) {
    return a + b;
  }

  isNeutral(constant) {
    return constant === 0;
  }

  accept(visitor) {
    return visitor.visitAddition(this);
  }
}

class Subtraction extends Arithmetic {
  spelling() {
    return "-";
  }

  mnemonic() {
    return "sub";
  }

  evaluate(a, b) {
    return a - b;
  }

  isNeutral(constant) {
    return constant === 0;
  }

  accept(visitor) {
    return visitor.visitSubtraction(this);
  }
}

class Product extends Arithmetic {
  spelling() {
    return "*";
  }

  mnemonic() {
    return "mul";
  }

  evaluate(a, b) {
    return a * b;
  }

  isNeutral(constant) {
    return constant === 1;
  }

  precedence() {
    return 7;
  }

  accept(visitor) {
    return visitor.visitProduct(this);
  }
}

class Quotient extends Arithmetic {
  spelling() {
    return "/";
  }

  mnemonic() {
    return "div";
  }

  evaluate(a, b) {
    return Math.floor(a / b);
  }

  isNeutral(constant) {
    return constant === 1;
  }

  precedence() {
    return 7;
  }

  canEvaluate() {
    return this.hasConstantOperands() && this.left.value >= 0 && this.right.value > 0;
  }

  accept(visitor) {
    return visitor.visitQuotient(this);
  }
}

class Remainder extends Arithmetic {
  spelling() {
    return "%";
  }

  mnemonic() {
    return "rem";
  }

  evaluate(a, b) {
    return a % b;
  }

  precedence() {
    return 7;
  }

  canEvaluate() {
    return this.hasConstantOperands() && this.left.value >= 0 && this.right.value > 0;
  }

  accept(visitor) {
    return visitor.visitRemainder(this);
  }
}

class Concatenation extends Binary {
  spelling() {
    return "~";
  }

  mnemonic() {
    return "cat";
  }

  evaluate(a, b) {
    return a + b;
  }

  isNeutral(constant) {
    return constant === "";
  }

  precedence() {
    return 5;
  }

  accept(visitor) {
    return visitor.visitConcatenation(this);
  }
}

class Less extends Comparison {
  spelling() {
    return "<";
  }

  mnemonic() {
    return "lt";
  }

  evaluate(a, b) {
    return a < b;
  }

  accept(visitor) {
    return visitor.visitLess(this);
  }
}

class AtMost extends Comparison {
  spelling() {
    return "<=";
  }

  mnemonic() {
    return "le";
  }

  evaluate(a, b) {
    return a <= b;
  }

  accept(visitor) {
    return visitor.visitAtMost(this);
  }
}

class Greater extends Comparison {
  spelling() {
    return ">";
  }

  mnemonic() {
    return "gt";
  }

  evaluate(a, b) {
    return a > b;
  }

  accept(visitor) {
    return visitor.visitGreater(this);
  }
}

class AtLeast extends Comparison {
  spelling() {
    return ">=";
  }

  mnemonic() {
    return "ge";
  }

  evaluate(a, b) {
    return a >= b;
  }

  accept(visitor) {
    return visitor.visitAtLeast(this);
  }
}

class Equal extends EqualityTest {
  spelling() {
    return "==";
  }

  mnemonic() {
    return "eq";
  }

  evaluate(a, b) {
    return a === b;
  }

  accept(visitor) {
    return visitor.visitEqual(this);
  }
}

class Unequal extends EqualityTest {
  spelling() {
    return "!=";
  }

  mnemonic() {
    return "ne";
  }

  evaluate(a, b) {
    return a !== b;
  }

  accept(visitor) {
    return visitor.visitUnequal(this);
  }
}

class Conjunction extends Logical {
  spelling() {
    return "&&";
  }

  mnemonic() {
    return "and";
  }

  evaluate(a, b) {
    return a && b;
  }

  isNeutral(constant) {
    return constant === true;
  }

  decidingValue() {
    return false;
  }

  accept(visitor) {
    return visitor.visitConjunction(this);
  }
}

class Disjunction extends Logical {
  spelling() {
    return "||";
  }

  mnemonic() {
    return "or";
  }

  evaluate(a, b) {
    return a || b;
  }

  isNeutral(constant) {
    return constant === false;
  }

  decidingValue() {
    return true;
  }

  precedence() {
    return 1;
  }

  accept(visitor) {
    return visitor.visitDisjunction(this);
  }
}

class Conditional extends Expression {
  constructor(line, condition, consequent, alternative) {
    super(line);
    this.condition = condition;
    this.consequent = consequent;
    this.alternative = alternative;
  }

  precedence() {
    return 0;
  }

  children() {
    return [this.condition, this.consequent, this.alternative];
  }

  accept(visitor) {
    return visitor.visitConditional(this);
  }
}

class Call extends Expression {
  constructor(line, callee, actuals) {
    super(line);
    this.callee = callee;
    this.actuals = actuals;
  }

  children() {
    return [this.callee, ...this.actuals];
  }

  accept(visitor) {
    return visitor.visitCall(this);
  }
}

class Subscript extends Expression {
  constructor(line, subject, index) {
    super(line);
    this.subject = subject;
    this.index = index;
  }

  isAssignable() {
    return true;
  }

  children() {
    return [this.subject, this.index];
  }

  accept(visitor) {
    return visitor.visitSubscript(this);
  }
}

class Selection extends Expression {
  constructor(line, subject, name) {
    super(line);
    this.subject = subject;
    this.name = name;
  }

  isAssignable() {
    return true;
  }

  children() {
    return [this.subject];
  }

  accept(visitor) {
    return visitor.visitSelection(this);
  }
}

class Compound extends Statement {
  constructor(line, statements) {
    super(line);
    this.statements = statements;
  }

  isVacuous() {
    return this.statements.length === 0;
  }

  alwaysJumps() {
    return this.statements.some((each) => each.alwaysJumps());
  }

  children() {
    return this.statements;
  }

  accept(visitor) {
    return visitor.visitCompound(this);
  }
}

class Assignment extends Statement {
  constructor(line, target, source) {
    super(line);
    this.target = target;
    this.source = source;
  }

  children() {
    return [this.target, this.source];
  }

  accept(visitor) {
    return visitor.visitAssignment(this);
  }
}

class Increment extends Statement {
  constructor(line, target, source) {
    super(line);
    this.target = target;
    this.source = source;
  }

  children() {
    return [this.target, this.source];
  }

  accept(visitor) {
    return visitor.visitIncrement(this);
  }
}

class Evaluation extends Statement {
  constructor(line, subject) {
    super(line);
    this.subject = subject;
  }

  isVacuous() {
    return this.subject.isConstant();
  }

  children() {
    return [this.subject];
  }

  accept(visitor) {
    return visitor.visitEvaluation(this);
  }
}

class PrintStatement extends Statement {
  constructor(line, actuals) {
    super(line);
    this.actuals = actuals;
  }

  children() {
    return this.actuals;
  }

  accept(visitor) {
    return visitor.visitPrintStatement(this);
  }
}

class Assertion extends Statement {
  constructor(line, condition) {
    super(line);
    this.condition = condition;
  }

  isVacuous() {
    return this.condition.isConstant() && this.condition.value === true;
  }

  children() {
    return [this.condition];
  }

  accept(visitor) {
    return visitor.visitAssertion(this);
  }
}

class IfStatement extends Statement {
  constructor(line, condition, consequent, alternative) {
    super(line);
    this.condition = condition;
    this.consequent = consequent;
    this.alternative = alternative;
  }

  alwaysJumps() {
    return this.consequent.alwaysJumps() && this.alternative.alwaysJumps();
  }

  children() {
    return [this.condition, this.consequent, this.alternative];
  }

  accept(visitor) {
    return visitor.visitIfStatement(this);
  }
}

class WhileLoop extends Loop {
  constructor(line, condition, body) {
    super(line, body);
    this.condition = condition;
  }

  children() {
    return [this.condition, this.body];
  }

  accept(visitor) {
    return visitor.visitWhileLoop(this);
  }
}

class DoLoop extends Loop {
  constructor(line, condition, body) {
    super(line, body);
    this.condition = condition;
  }

  children() {
    return [this.body, this.condition];
  }

  accept(visitor) {
    return visitor.visitDoLoop(this);
  }
}

class RangeLoop extends Loop {
  constructor(line, counter, low, high, body) {
    super(line, body);
    this.counter = counter;
    this.low = low;
    this.high = high;
  }

  children() {
    return [this.low, this.high, this.counter, this.body];
  }

  accept(visitor) {
    return visitor.visitRangeLoop(this);
  }
}

class EachLoop extends Loop {
  constructor(line, counter, subject, body) {
    super(line, body);
    this.counter = counter;
    this.subject = subject;
  }

  children() {
    return [this.subject, this.counter, this.body];
  }

  accept(visitor) {
    return visitor.visitEachLoop(this);
  }
}

class SwitchStatement extends Statement {
  constructor(line, subject, arms, alternative) {
    super(line);
    this.subject = subject;
    this.arms = arms;
    this.alternative = alternative;
  }

  children() {
    return [this.subject, ...this.arms, this.alternative];
  }

  accept(visitor) {
    return visitor.visitSwitchStatement(this);
  }
}

class SwitchArm extends Node {
  constructor(line, guard, body) {
    super(line);
    this.guard = guard;
    this.body = body;
  }

  children() {
    return [this.guard, this.body];
  }

  accept(visitor) {
    return visitor.visitSwitchArm(this);
  }
}

class BreakStatement extends Statement {
  alwaysJumps() {
    return true;
  }

  accept(visitor) {
    return visitor.visitBreakStatement(this);
  }
}

class ContinueStatement extends Statement {
  alwaysJumps() {
    return true;
  }

  accept(visitor) {
    return visitor.visitContinueStatement(this);
  }
}

class ReturnStatement extends Statement {
  constructor(line, subject) {
    super(line);
    this.subject = subject;
  }

  alwaysJumps() {
    return true;
  }

  children() {
    return [this.subject];
  }

  accept(visitor) {
    return visitor.visitReturnStatement(this);
  }
}

class LetDeclaration extends Declaration {
  constructor(line, name, initial) {
    super(line, name);
    this.initial = initial;
  }

  children() {
    return [this.initial];
  }

  accept(visitor) {
    return visitor.visitLetDeclaration(this);
  }
}

class VarDeclaration extends Declaration {
  constructor(line, name, annotation, initial) {
    super(line, name);
    this.annotation = annotation;
    this.initial = initial;
  }

  children() {
    return [this.annotation, this.initial];
  }

  accept(visitor) {
    return visitor.visitVarDeclaration(this);
  }
}

class LoopVariable extends Declaration {
  accept(visitor) {
    return visitor.visitLoopVariable(this);
  }
}

class Parameter extends Declaration {
  constructor(line, name, annotation) {
    super(line, name);
    this.annotation = annotation;
  }

  children() {
    return [this.annotation];
  }

  accept(visitor) {
    return visitor.visitParameter(this);
  }
}

class FieldDeclaration extends Declaration {
  constructor(line, name, annotation) {
    super(line, name);
    this.annotation = annotation;
  }

  children() {
    return [this.annotation];
  }

  accept(visitor) {
    return visitor.visitFieldDeclaration(this);
  }
}

class RecordDeclaration extends Declaration {
  constructor(line, name, fields) {
    super(line, name);
    this.fields = fields;
  }

  children() {
    return this.fields;
  }

  accept(visitor) {
    return visitor.visitRecordDeclaration(this);
  }
}

class EnumDeclaration extends Declaration {
  constructor(line, name, members) {
    super(line, name);
    this.members = members;
  }

  accept(visitor) {
    return visitor.visitEnumDeclaration(this);
  }
}

class FunctionDeclaration extends Declaration {
  constructor(line, name, parameters, result, body) {
    super(line, name);
    this.parameters = parameters;
    this.result = result;
    this.body = body;
  }

  children() {
    return [...this.parameters, this.result, this.body];
  }

  accept(visitor) {
    return visitor.visitFunctionDeclaration(this);
  }
}

class Program extends Node {
  constructor(line, declarations) {
    super(line);
    this.declarations = declarations;
  }

  children() {
    return this.declarations;
  }

  accept(visitor) {
    return visitor.visitProgram(this);
  }
}

module.exports = {
  NamedType,
  ArrayType,
  FunctionType,
  IntLiteral,
  BoolLiteral,
  StringLiteral,
  ArrayLiteral,
  RecordLiteral,
  FieldValue,
  EnumValue,
  Variable,
  Negation,
  Inversion,
  LengthOf,
  TextOf,
  Addition,
  Subtraction,
  Product,
  Quotient,
  Remainder,
  Concatenation,
  Less,
  AtMost,
  Greater,
  AtLeast,
  Equal,
  Unequal,
  Conjunction,
  Disjunction,
  Conditional,
  Call,
  Subscript,
  Selection,
  Compound,
  Assignment,
  Increment,
  Evaluation,
  PrintStatement,
  Assertion,
  IfStatement,
  WhileLoop,
  DoLoop,
  RangeLoop,
  EachLoop,
  SwitchStatement,
  SwitchArm,
  BreakStatement,
  ContinueStatement,
  ReturnStatement,
  LetDeclaration,
  VarDeclaration,
  LoopVariable,
  Parameter,
  FieldDeclaration,
  RecordDeclaration,
  EnumDeclaration,
  FunctionDeclaration,
  Program,
};
