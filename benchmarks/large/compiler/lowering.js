// Translates a checked tree into three-address code. An expression's visit answers its operand.

"use strict";

const ir = require("./ir.js");
const visitors = require("./visitor.js");

class LoopExits {
  constructor(onBreak, onContinue) {
    this.onBreak = onBreak;
    this.onContinue = onContinue;
  }
}

class VariablePlace {
  constructor(home) {
    this.home = home;
  }

  load(builder) {
    return this.home;
  }

  store(builder, source) {
    builder.emit(new ir.Move(this.home, source));
  }
}

class ElementPlace {
  constructor(array, index) {
    this.array = array;
    this.index = index;
  }

  load(builder) {
    return builder.produce(new ir.LoadElement(builder.fresh(), this.array, this.index));
  }

  store(builder, source) {
    builder.emit(new ir.StoreElement(this.array, this.index, source));
  }
}

class FieldPlace {
  constructor(record, offset) {
    this.record = record;
    this.offset = offset;
  }

  load(builder) {
    return builder.produce(new ir.LoadField(builder.fresh(), this.record, this.offset));
  }

  store(builder, source) {
    builder.emit(new ir.StoreField(this.record, this.offset, source));
  }
}

class PlaceFinder extends visitors.Visitor {
  constructor(builder) {
    super();
    this.builder = builder;
  }

  visitVariable(node) {
    return new VariablePlace(this.builder.visit(node));
  }

  visitSubscript(node) {
    const array = this.builder.visit(node.subject);
    const index = this.builder.visit(node.index);
    this.builder.emit(new ir.CheckBounds(array, index));
    return new ElementPlace(array, index);
  }

  visitSelection(node) {
    return new FieldPlace(
      this.builder.visit(node.subject),
      node.subject.staticType.offsetOf(node.name),
    );
  }
}

class Lowerer extends visitors.Visitor {
  constructor() {
    super();
    this.procedures = [];
    this.homes = new Map();
    this.loops = [];
    this.places = new PlaceFinder(this);
    this.routine = null;
    this.block = null;
  }

  lower(tree) {
    this.visit(tree);
    return this.procedures;
  }

  fresh() {
    return this.routine.newTemporary();
  }

  emit(instruction) {
    this.block.append(instruction);
  }

  produce(instruction) {
    this.emit(instruction);
    return instruction.result;
  }

  copyOf(source) {
    return this.produce(new ir.Move(this.fresh(), source));
  }

  operate(opcode, a, b) {
    return this.produce(new ir.BinaryOperation(this.fresh(), opcode, a, b));
  }

  begin(next) {
    this.routine.blocks.push(next);
    this.block = next;
  }

  finishBefore(terminator, next) {
    this.emit(terminator);
    this.begin(next);
  }

  fallInto(next) {
    this.finishBefore(new ir.Jump(next), next);
  }

  escape(terminator) {
    this.finishBefore(terminator, this.routine.newBlock());
  }

  bind(node, home) {
    this.homes.set(node.symbol, home);
  }

  operandsOf(nodes) {
    return nodes.map((each) => this.visit(each));
  }

  forkOnTrueOnFalse(condition, thenPart, elsePart) {
    const yes = this.routine.newBlock();
    const no = this.routine.newBlock();
    const after = this.routine.newBlock();
    this.finishBefore(new ir.Branch(condition, yes, no), yes);
    thenPart();
    this.finishBefore(new ir.Jump(after), no);
    elsePart();
    this.fallInto(after);
  }

  loopBody(body, after) {
    const next = this.routine.newBlock();
    this.loops.push(new LoopExits(after, next));
    this.visit(body);
    this.loops.pop();
    this.fallInto(next);
  }

  loopWhileRunningEnteringStepping(test, body, enter, step) {
    const head = this.routine.newBlock();
    const inside = this.routine.newBlock();
    const after = this.routine.newBlock();
    this.fallInto(head);
    this.finishBefore(new ir.Branch(test(), inside, after), inside);
    enter();
    this.loopBody(body, after);
    step();
    this.finishBefore(new ir.Jump(head), after);
  }

  countUpEntering(index, limit, body, enter) {
    const test = () => this.operate("lt", index, limit);
    const step = () => this.emit(new ir.BinaryOperation(index, "add", index, new ir.Immediate(1)));
    this.loopWhileRunningEnteringStepping(test, body, enter, step);
  }

  visitIntLiteral(node) {
    return new ir.Immediate(node.value);
  }

  visitBoolLiteral(node) {
    return new ir.Immediate(node.value ? 1 : 0);
  }

  visitStringLiteral(node) {
    return new ir.StringConstant(node.value);
  }

  visitEnumValue(node) {
    return new ir.Immediate(node.staticType.ordinalOf(node.member));
  }

  visitArrayLiteral(node) {
    return this.produce(new ir.NewArray(this.fresh(), this.operandsOf(node.elements)));
  }

  visitRecordLiteral(node) {
    const layout = node.staticType;
    const record = this.produce(new ir.NewRecord(this.fresh(), layout.byteSize()));
    for (const each of node.fields) {
      new FieldPlace(record, layout.offsetOf(each.name)).store(this, this.visit(each.initial));
    }
    return record;
  }

  visitVariable(node) {
    return node.symbol.isGlobal() ? new ir.Address(node.name) : this.homes.get(node.symbol);
  }

  visitUnary(node) {
    return this.produce(
      new ir.UnaryOperation(this.fresh(), node.mnemonic(), this.visit(node.operand)),
    );
  }

  visitBinary(node) {
    return this.operate(node.mnemonic(), this.visit(node.left), this.visit(node.right));
  }

  visitLogical(node) {
    const answer = this.copyOf(this.visit(node.left));
    const rest = () => this.emit(new ir.Move(answer, this.visit(node.right)));
    if (node.decidingValue()) {
      this.forkOnTrueOnFalse(answer, () => {}, rest);
    } else {
      this.forkOnTrueOnFalse(answer, rest, () => {});
    }
    return answer;
  }

  visitConditional(node) {
    const answer = this.fresh();
    this.forkOnTrueOnFalse(
      this.visit(node.condition),
      () => this.emit(new ir.Move(answer, this.visit(node.consequent))),
      () => this.emit(new ir.Move(answer, this.visit(node.alternative))),
    );
    return answer;
  }

  visitCall(node) {
    return this.produce(new ir.Invoke(this.fresh(), this.operandsOf(node.children())));
  }

  visitSubscript(node) {
    return this.places.visit(node).load(this);
  }

  visitSelection(node) {
    return this.places.visit(node).load(this);
  }

  visitAssignment(node) {
    this.places.visit(node.target).store(this, this.visit(node.source));
  }

  visitIncrement(node) {
    const place = this.places.visit(node.target);
    place.store(this, this.operate("add", place.load(this), this.visit(node.source)));
  }

  visitPrintStatement(node) {
    for (const each of node.actuals) {
      this.emit(new ir.Output(this.visit(each)));
    }
  }

  visitAssertion(node) {
    this.emit(new ir.TrapUnless(this.visit(node.condition), node.line));
  }

  visitIfStatement(node) {
    this.forkOnTrueOnFalse(
      this.visit(node.condition),
      () => this.visit(node.consequent),
      () => this.visit(node.alternative),
    );
  }

  visitWhileLoop(node) {
    this.loopWhileRunningEnteringStepping(
      () => this.visit(node.condition),
      node.body,
      () => {},
      () => {},
    );
  }

  visitDoLoop(node) {
    const head = this.routine.newBlock();
    const after = this.routine.newBlock();
    this.fallInto(head);
    this.loopBody(node.body, after);
    this.finishBefore(new ir.Branch(this.visit(node.condition), head, after), after);
  }

  visitRangeLoop(node) {
    const index = this.copyOf(this.visit(node.low));
    this.countUpEntering(index, this.copyOf(this.visit(node.high)), node.body, () =>
      this.bind(node.counter, index),
    );
  }

  visitEachLoop(node) {
    const array = this.copyOf(this.visit(node.subject));
    const limit = this.produce(new ir.UnaryOperation(this.fresh(), "len", array));
    const index = this.copyOf(new ir.Immediate(0));
    this.countUpEntering(index, limit, node.body, () =>
      this.bind(node.counter, new ElementPlace(array, index).load(this)),
    );
  }

  visitSwitchStatement(node) {
    const subject = this.copyOf(this.visit(node.subject));
    const after = this.routine.newBlock();
    for (const arm of node.arms) {
      const yes = this.routine.newBlock();
      const no = this.routine.newBlock();
      this.finishBefore(
        new ir.Branch(this.operate("eq", subject, this.visit(arm.guard)), yes, no),
        yes,
      );
      this.visit(arm.body);
      this.finishBefore(new ir.Jump(after), no);
    }
    this.visit(node.alternative);
    this.fallInto(after);
  }

  visitBreakStatement(node) {
    this.escape(new ir.Jump(this.loops.at(-1).onBreak));
  }

  visitContinueStatement(node) {
    this.escape(new ir.Jump(this.loops.at(-1).onContinue));
  }

  visitReturnStatement(node) {
    this.escape(new ir.Leave(this.visit(node.subject)));
  }

  visitLetDeclaration(node) {
    this.bind(node, this.copyOf(this.visit(node.initial)));
  }

  visitVarDeclaration(node) {
    this.bind(node, this.copyOf(this.visit(node.initial)));
  }

  visitFunctionDeclaration(node) {
    this.routine = new ir.Procedure(node.name);
    this.procedures.push(this.routine);
    this.begin(this.routine.newBlock());
    let position = 0;
    for (const each of node.parameters) {
      this.bind(each, this.produce(new ir.LoadArgument(this.fresh(), position)));
      position += 1;
    }
    this.visit(node.body);
    this.emit(new ir.Leave(new ir.Immediate(0)));
  }
}

module.exports = { Lowerer };
