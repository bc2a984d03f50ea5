// Binds each use of a name to its symbol, and warns of variables that nothing uses.

"use strict";

const types = require("./types.js");
const visitors = require("./visitor.js");

class BaseSymbol {
  constructor(name, line) {
    this.name = name;
    this.line = line;
    this.staticType = types.unknown;
    this.useCount = 0;
  }

  isMutable() {
    return false;
  }

  isGlobal() {
    return false;
  }

  deservesWarning() {
    return false;
  }

  noteUse() {
    this.useCount += 1;
  }
}

class ConstantSymbol extends BaseSymbol {
  deservesWarning() {
    return this.useCount === 0;
  }
}

class VariableSymbol extends ConstantSymbol {
  isMutable() {
    return true;
  }
}

class FunctionSymbol extends BaseSymbol {
  isGlobal() {
    return true;
  }
}

class EmptyScope {
  lookupIfMissing(name, action) {
    return action();
  }
}

class NestedScope {
  constructor(parent) {
    this.parent = parent;
    this.symbols = new Map();
  }

  declares(name) {
    return this.symbols.has(name);
  }

  define(symbol) {
    this.symbols.set(symbol.name, symbol);
  }

  lookupIfMissing(name, action) {
    return this.symbols.get(name) ?? this.parent.lookupIfMissing(name, action);
  }

  symbolsDo(action) {
    for (const each of this.symbols.values()) {
      action(each);
    }
  }
}

class Resolver extends visitors.Visitor {
  constructor(log) {
    super();
    this.log = log;
    this.scope = new EmptyScope();
    this.loopDepth = 0;
  }

  inNewScope(action) {
    this.scope = new NestedScope(this.scope);
    action();
    this.scope.symbolsDo((each) => {
      if (each.deservesWarning()) this.log.warn(each.line, `${each.name} is never used`);
    });
    this.scope = this.scope.parent;
  }

  declare(node, symbol) {
    if (this.scope.declares(node.name)) this.log.error(node.line, `${node.name} is not new`);
    node.symbol = symbol;
    this.scope.define(symbol);
  }

  requireLoop(node) {
    if (this.loopDepth === 0) this.log.error(node.line, "not in a loop");
  }

  undeclared(node) {
    this.log.error(node.line, `${node.name} is not declared`);
    return new VariableSymbol(node.name, node.line);
  }

  visitProgram(node) {
    this.inNewScope(() => this.visitChildren(node));
  }

  visitCompound(node) {
    this.inNewScope(() => this.visitChildren(node));
  }

  visitTypeExpression(node) {}

  visitFunctionDeclaration(node) {
    this.declare(node, new FunctionSymbol(node.name, node.line));
    this.inNewScope(() => this.visitChildren(node));
  }

  visitParameter(node) {
    this.declare(node, new BaseSymbol(node.name, node.line));
  }

  visitLoopVariable(node) {
    this.declare(node, new BaseSymbol(node.name, node.line));
  }

  visitLetDeclaration(node) {
    this.visit(node.initial);
    this.declare(node, new ConstantSymbol(node.name, node.line));
  }

  visitVarDeclaration(node) {
    this.visit(node.initial);
    this.declare(node, new VariableSymbol(node.name, node.line));
  }

  visitLoop(node) {
    this.loopDepth += 1;
    this.inNewScope(() => this.visitChildren(node));
    this.loopDepth -= 1;
  }

  visitBreakStatement(node) {
    this.requireLoop(node);
  }

  visitContinueStatement(node) {
    this.requireLoop(node);
  }

  visitVariable(node) {
    node.symbol = this.scope.lookupIfMissing(node.name, () => this.undeclared(node));
    node.symbol.noteUse();
  }
}

module.exports = { Resolver };
