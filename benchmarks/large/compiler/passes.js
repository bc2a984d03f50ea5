// The passes that improve three-address code. Each counts the changes that it makes.

"use strict";

class Pass {
  constructor(name) {
    this.name = name;
    this.changeCount = 0;
  }

  noteChange() {
    this.changeCount += 1;
  }

  runOn(routine) {
    for (const block of routine.blocks) {
      this.improve(block);
    }
  }

  improve(block) {}
}

class CopyPropagation extends Pass {
  constructor() {
    super("copies");
  }

  improve(block) {
    const copies = new Map();
    for (const each of block.instructions) {
      each.replaceInputs((input) => this.originalOf(input, copies));
      for (const written of each.outputs()) {
        this.forget(written, copies);
      }
      if (each.isCopy()) copies.set(each.result, each.inputs[0]);
    }
  }

  originalOf(input, copies) {
    if (!copies.has(input)) return input;
    this.noteChange();
    return copies.get(input);
  }

  forget(written, copies) {
    for (const copy of [...copies.keys()]) {
      if (copy === written || copies.get(copy) === written) copies.delete(copy);
    }
  }
}

class Simplification extends Pass {
  constructor() {
    super("simplified");
  }

  improve(block) {
    block.instructions = block.instructions.map((each) => this.simplify(each));
  }

  simplify(instruction) {
    const simpler = instruction.simplified();
    if (simpler.mnemonic() !== instruction.mnemonic()) this.noteChange();
    return simpler;
  }
}

class JumpThreading extends Pass {
  constructor() {
    super("threaded");
  }

  improve(block) {
    block.terminator().retarget((next) => this.endOfChain(next));
  }

  endOfChain(start) {
    let block = start;
    let hops = 0;
    while (block.onlyJumps() && hops < 8) {
      block = block.terminator().destination;
      hops += 1;
      this.noteChange();
    }
    return block;
  }
}

class UnreachableBlocks extends Pass {
  constructor() {
    super("unreachable");
  }

  runOn(routine) {
    const reached = new Set();
    const pending = [routine.blocks[0]];
    while (pending.length > 0) {
      const block = pending.pop();
      if (!reached.has(block)) {
        reached.add(block);
        pending.push(...block.successors());
      }
    }
    this.changeCount = this.changeCount + routine.blocks.length - reached.size;
    routine.blocks = routine.blocks.filter((each) => reached.has(each));
  }
}

class BackwardPass extends Pass {
  stepBack(instruction, live) {
    for (const each of instruction.outputs()) {
      live.delete(each);
    }
    instruction.readsDo((each) => live.add(each));
  }
}

class Liveness extends BackwardPass {
  constructor() {
    super("liveness");
  }

  runOn(routine) {
    let previous = -1;
    while (previous !== this.changeCount) {
      previous = this.changeCount;
      for (const block of routine.blocks.toReversed()) {
        this.improve(block);
      }
    }
  }

  improve(block) {
    const live = block.liveAtExit();
    for (const each of block.instructions.toReversed()) {
      this.stepBack(each, live);
    }
    if (live.size !== block.liveIn.size) this.noteChange();
    block.liveIn = live;
  }
}

class DeadCode extends BackwardPass {
  constructor() {
    super("dead");
  }

  improve(block) {
    const live = block.liveAtExit();
    const kept = [];
    for (const each of block.instructions.toReversed()) {
      if (each.hasEffect() || live.has(each.result)) {
        this.stepBack(each, live);
        kept.unshift(each);
      } else {
        this.noteChange();
      }
    }
    block.instructions = kept;
  }
}

function standardPasses() {
  return [
    new CopyPropagation(),
    new Simplification(),
    new JumpThreading(),
    new UnreachableBlocks(),
    new Liveness(),
    new DeadCode(),
  ];
}

module.exports = { standardPasses };
