// Gives each expression a type, and reports those that do not fit where they stand.

"use strict";

const diagnostics = require("./diagnostics.js");
const types = require("./types.js");
const visitors = require("./visitor.js");

class Checker extends visitors.Visitor {
  constructor(log) {
    super();
    this.log = log;
    this.namedTypes = new Map();
    this.resultType = types.unknown;
    for (const each of [types.int, types.bool, types.string]) {
      this.introduce(each);
    }
  }

  introduce(newType) {
    this.namedTypes.set(newType.name, newType);
  }

  typeNamed(name) {
    if (!this.namedTypes.has(name)) throw new diagnostics.CheckError(`${name} is not a type`);
    return this.namedTypes.get(name);
  }

  attempt(node) {
    try {
      return this.visit(node);
    } catch (problem) {
      if (!(problem instanceof diagnostics.CheckError)) throw problem;
      this.log.error(node.line, problem.message);
      return types.unknown;
    }
  }

  typeOf(node) {
    node.staticType = this.attempt(node);
    return node.staticType;
  }

  demand(node, wanted) {
    const found = this.typeOf(node);
    if (!wanted.accepts(found)) {
      this.log.error(node.line, `expected ${wanted.describe()} but found ${found.describe()}`);
    }
    return wanted;
  }

  demandBoth(node, wanted) {
    this.demand(node.left, wanted);
    return this.demand(node.right, wanted);
  }

  give(node, itsType) {
    node.symbol.staticType = itsType;
    return itsType;
  }

  targetType(node) {
    if (!node.isAssignable()) this.log.error(node.line, "this cannot be assigned");
    return this.typeOf(node);
  }

  visitNamedType(node) {
    return this.typeNamed(node.name);
  }

  visitArrayType(node) {
    return new types.ArrayOf(this.visit(node.element));
  }

  visitFunctionType(node) {
    return new types.FunctionOf(
      node.parameters.map((each) => this.visit(each)),
      this.visit(node.result),
    );
  }

  visitIntLiteral(node) {
    return types.int;
  }

  visitBoolLiteral(node) {
    return types.bool;
  }

  visitStringLiteral(node) {
    return types.string;
  }

  visitArrayLiteral(node) {
    let common = types.unknown;
    for (const each of node.elements) {
      if (common.isUnknown()) {
        common = this.typeOf(each);
      } else {
        this.demand(each, common);
      }
    }
    return new types.ArrayOf(common);
  }

  visitRecordLiteral(node) {
    const record = this.typeNamed(node.name);
    for (const each of node.fields) {
      this.demand(each.initial, record.fieldType(each.name));
    }
    return record;
  }

  visitEnumValue(node) {
    const enumeration = this.typeNamed(node.name);
    enumeration.ordinalOf(node.member);
    return enumeration;
  }

  visitVariable(node) {
    return node.symbol.staticType;
  }

  visitNegation(node) {
    return this.demand(node.operand, types.int);
  }

  visitInversion(node) {
    return this.demand(node.operand, types.bool);
  }

  visitLengthOf(node) {
    const found = this.typeOf(node.operand);
    if (!found.hasLength()) found.refuse("has no length");
    return types.int;
  }

  visitTextOf(node) {
    this.typeOf(node.operand);
    return types.string;
  }

  visitArithmetic(node) {
    return this.demandBoth(node, types.int);
  }

  visitConcatenation(node) {
    return this.demandBoth(node, types.string);
  }

  visitLogical(node) {
    return this.demandBoth(node, types.bool);
  }

  visitComparison(node) {
    this.demandBoth(node, types.int);
    return types.bool;
  }

  visitEqualityTest(node) {
    const found = this.demand(node.right, this.typeOf(node.left));
    if (!found.isComparable()) found.refuse("cannot be compared");
    return types.bool;
  }

  visitConditional(node) {
    this.demand(node.condition, types.bool);
    return this.demand(node.alternative, this.typeOf(node.consequent));
  }

  visitCall(node) {
    return this.typeOf(node.callee).resultFor(node.actuals.map((each) => this.typeOf(each)));
  }

  visitSubscript(node) {
    this.demand(node.index, types.int);
    return this.typeOf(node.subject).elementType();
  }

  visitSelection(node) {
    return this.typeOf(node.subject).fieldType(node.name);
  }

  visitCompound(node) {
    for (const each of node.statements) {
      this.attempt(each);
    }
  }

  visitAssignment(node) {
    return this.demand(node.source, this.targetType(node.target));
  }

  visitIncrement(node) {
    if (!types.int.accepts(this.targetType(node.target))) {
      this.log.error(node.line, "not an int");
    }
    return this.demand(node.source, types.int);
  }

  visitEvaluation(node) {
    return this.typeOf(node.subject);
  }

  visitPrintStatement(node) {
    for (const each of node.actuals) {
      this.typeOf(each);
    }
  }

  visitAssertion(node) {
    return this.demand(node.condition, types.bool);
  }

  visitIfStatement(node) {
    this.demand(node.condition, types.bool);
    this.visitAll([node.consequent, node.alternative]);
  }

  visitLoop(node) {
    this.demand(node.condition, types.bool);
    return this.visit(node.body);
  }

  visitRangeLoop(node) {
    this.demand(node.low, types.int);
    this.give(node.counter, this.demand(node.high, types.int));
    return this.visit(node.body);
  }

  visitEachLoop(node) {
    this.give(node.counter, this.typeOf(node.subject).elementType());
    return this.visit(node.body);
  }

  visitSwitchStatement(node) {
    const found = this.typeOf(node.subject);
    for (const arm of node.arms) {
      this.demand(arm.guard, found);
      this.visit(arm.body);
    }
    return this.visit(node.alternative);
  }

  visitReturnStatement(node) {
    return this.demand(node.subject, this.resultType);
  }

  visitLetDeclaration(node) {
    return this.give(node, this.typeOf(node.initial));
  }

  visitVarDeclaration(node) {
    return this.demand(node.initial, this.give(node, this.attempt(node.annotation)));
  }

  visitParameter(node) {
    return this.give(node, this.attempt(node.annotation));
  }

  visitEnumDeclaration(node) {
    this.introduce(new types.EnumType(node.name, node.members));
  }

  visitRecordDeclaration(node) {
    const record = new types.RecordType(node.name);
    this.introduce(record);
    for (const each of node.fields) {
      record.addField(each.name, this.attempt(each.annotation));
    }
  }

  visitFunctionDeclaration(node) {
    this.resultType = this.attempt(node.result);
    const formals = node.parameters.map((each) => this.visit(each));
    this.give(node, new types.FunctionOf(formals, this.resultType));
    this.visit(node.body);
    if (!node.body.alwaysJumps()) this.log.error(node.line, `${node.name} may not return`);
  }
}

module.exports = { Checker };
