// The three-address code: operands, instructions, basic blocks and procedures.

"use strict";

class BaseOperand {
  isTemporary() {
    return false;
  }

  isImmediate() {
    return false;
  }
}

class Temporary extends BaseOperand {
  constructor(id) {
    super();
    this.id = id;
  }

  isTemporary() {
    return true;
  }

  renderFor(emitter) {
    return emitter.homeOf(this);
  }
}

class Immediate extends BaseOperand {
  constructor(value) {
    super();
    this.value = value;
  }

  isImmediate() {
    return true;
  }

  renderFor(emitter) {
    return `#${this.value}`;
  }
}

class StringConstant extends BaseOperand {
  constructor(value) {
    super();
    this.value = value;
  }

  renderFor(emitter) {
    return emitter.intern(this.value);
  }
}

class Address extends BaseOperand {
  constructor(name) {
    super();
    this.name = name;
  }

  renderFor(emitter) {
    return `@${this.name}`;
  }
}

class Instruction {
  constructor(inputs) {
    this.inputs = inputs;
  }

  hasEffect() {
    return true;
  }

  isCopy() {
    return false;
  }

  isJump() {
    return false;
  }

  outputs() {
    return [];
  }

  targets() {
    return [];
  }

  readsDo(action) {
    for (const each of this.inputs) {
      if (each.isTemporary()) action(each);
    }
  }

  replaceInputs(substitute) {
    this.inputs = this.inputs.map((each) => substitute(each));
  }

  retarget(follow) {}

  simplified() {
    return this;
  }

  emitOn(emitter) {
    emitter.put(this.mnemonic(), [...this.outputs(), ...this.inputs]);
  }

  mnemonic() {
    throw new Error("mnemonic is abstract");
  }
}

class Producer extends Instruction {
  constructor(result, inputs) {
    super(inputs);
    this.result = result;
  }

  hasEffect() {
    return false;
  }

  outputs() {
    return [this.result];
  }
}

class Move extends Producer {
  constructor(result, source) {
    super(result, [source]);
  }

  isCopy() {
    return true;
  }

  mnemonic() {
    return "mov";
  }
}

class UnaryOperation extends Producer {
  constructor(result, opcode, source) {
    super(result, [source]);
    this.opcode = opcode;
  }

  mnemonic() {
    return this.opcode;
  }
}

class BinaryOperation extends Producer {
  constructor(result, opcode, a, b) {
    super(result, [a, b]);
    this.opcode = opcode;
  }

  mnemonic() {
    return this.opcode;
  }

  hasEffect() {
    return this.opcode === "div" || this.opcode === "rem";
  }

  simplified() {
    if (!this.inputs.every((each) => each.isImmediate())) return this;
    switch (this.opcode) {
      case "add":
        return new Move(this.result, new Immediate(this.inputs[0].value + this.inputs[1].value));
      case "sub":
        return new Move(this.result, new Immediate(this.inputs[0].value - this.inputs[1].value));
      default:
        return this;
    }
  }
}

class LoadArgument extends Producer {
  constructor(result, position) {
    super(result, [new Immediate(position)]);
  }

  mnemonic() {
    return "arg";
  }
}

class NewArray extends Producer {
  mnemonic() {
    return "array";
  }
}

class NewRecord extends Producer {
  constructor(result, bytes) {
    super(result, [new Immediate(bytes)]);
  }

  mnemonic() {
    return "alloc";
  }
}

class LoadElement extends Producer {
  constructor(result, array, index) {
    super(result, [array, index]);
  }

  mnemonic() {
    return "ldx";
  }
}

class LoadField extends Producer {
  constructor(result, record, offset) {
    super(result, [record]);
    this.offset = offset;
  }

  mnemonic() {
    return `ld.${this.offset}`;
  }
}

class Invoke extends Producer {
  hasEffect() {
    return true;
  }

  mnemonic() {
    return "call";
  }

  emitOn(emitter) {
    for (const each of this.inputs.toReversed()) {
      emitter.put("push", [each]);
    }
    emitter.put(this.mnemonic(), this.outputs());
  }
}

class CheckBounds extends Instruction {
  constructor(array, index) {
    super([array, index]);
  }

  mnemonic() {
    return "bound";
  }
}

class StoreElement extends Instruction {
  constructor(array, index, source) {
    super([array, index, source]);
  }

  mnemonic() {
    return "stx";
  }
}

class StoreField extends Instruction {
  constructor(record, offset, source) {
    super([record, source]);
    this.offset = offset;
  }

  mnemonic() {
    return `st.${this.offset}`;
  }
}

class Output extends Instruction {
  constructor(source) {
    super([source]);
  }

  mnemonic() {
    return "out";
  }
}

class TrapUnless extends Instruction {
  constructor(source, line) {
    super([source, new Immediate(line)]);
  }

  mnemonic() {
    return "trapz";
  }
}

class Leave extends Instruction {
  constructor(source) {
    super([source]);
  }

  mnemonic() {
    return "ret";
  }
}

class Jump extends Instruction {
  constructor(destination) {
    super([]);
    this.destination = destination;
  }

  mnemonic() {
    return "jmp";
  }

  isJump() {
    return true;
  }

  targets() {
    return [this.destination];
  }

  retarget(follow) {
    this.destination = follow(this.destination);
  }

  emitOn(emitter) {
    emitter.goTo(this.destination);
  }
}

class Branch extends Instruction {
  constructor(condition, whenTrue, whenFalse) {
    super([condition]);
    this.whenTrue = whenTrue;
    this.whenFalse = whenFalse;
  }

  mnemonic() {
    return "jz";
  }

  targets() {
    return [this.whenTrue, this.whenFalse];
  }

  retarget(follow) {
    this.whenTrue = follow(this.whenTrue);
    this.whenFalse = follow(this.whenFalse);
  }

  simplified() {
    if (this.whenTrue === this.whenFalse) return new Jump(this.whenTrue);
    if (!this.inputs[0].isImmediate()) return this;
    return new Jump(this.inputs[0].value === 0 ? this.whenFalse : this.whenTrue);
  }

  emitOn(emitter) {
    emitter.put(this.mnemonic(), [this.inputs[0], this.whenFalse]);
    emitter.goTo(this.whenTrue);
  }
}

class BasicBlock {
  constructor(id) {
    this.id = id;
    this.instructions = [];
    this.liveIn = new Set();
  }

  append(next) {
    this.instructions.push(next);
  }

  terminator() {
    return this.instructions.at(-1);
  }

  successors() {
    return this.terminator().targets();
  }

  onlyJumps() {
    return this.instructions[0].isJump();
  }

  renderFor(emitter) {
    return `.L${this.id}`;
  }

  liveAtExit() {
    const live = new Set();
    for (const next of this.successors()) {
      for (const each of next.liveIn) {
        live.add(each);
      }
    }
    return live;
  }
}

class Procedure {
  constructor(name) {
    this.name = name;
    this.blocks = [];
    this.lastId = 0;
  }

  nextId() {
    this.lastId += 1;
    return this.lastId;
  }

  newTemporary() {
    return new Temporary(this.nextId());
  }

  newBlock() {
    return new BasicBlock(this.nextId());
  }

  instructionCount() {
    return this.blocks.reduce((sum, block) => sum + block.instructions.length, 0);
  }
}

module.exports = {
  Immediate,
  StringConstant,
  Address,
  Move,
  UnaryOperation,
  BinaryOperation,
  LoadArgument,
  NewArray,
  NewRecord,
  LoadElement,
  LoadField,
  Invoke,
  CheckBounds,
  StoreElement,
  StoreField,
  Output,
  TrapUnless,
  Leave,
  Jump,
  Branch,
  Procedure,
};
