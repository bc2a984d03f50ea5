// Assigns registers by linear scan, and writes procedures as assembly text.

"use strict";

const text = require("./text.js");

const registerNames = ["r7", "r6", "r5", "r4", "r3", "r2", "r1", "r0"];

class Interval {
  constructor(start) {
    this.start = start;
    this.end = start;
    this.location = "";
  }
}

class Allocator {
  constructor() {
    this.intervals = new Map();
    this.free = [...registerNames];
    this.active = [];
    this.clock = 0;
    this.spillCount = 0;
  }

  touch(temporary) {
    if (this.intervals.has(temporary)) {
      this.intervals.get(temporary).end = this.clock;
    } else {
      this.intervals.set(temporary, new Interval(this.clock));
    }
  }

  measure(block) {
    for (const each of block.liveIn) {
      this.touch(each);
    }
    for (const instruction of block.instructions) {
      this.clock += 1;
      instruction.readsDo((each) => this.touch(each));
      for (const each of instruction.outputs()) {
        this.touch(each);
      }
    }
    for (const each of block.liveAtExit()) {
      this.touch(each);
    }
  }

  expireBefore(time) {
    for (const each of this.active) {
      if (each.end < time) this.free.push(each.location);
    }
    this.active = this.active.filter((each) => each.end >= time);
  }

  place(span) {
    this.expireBefore(span.start);
    if (this.free.length === 0) {
      this.spillCount += 1;
      span.location = `[fp-${this.spillCount * 8}]`;
    } else {
      span.location = this.free.pop();
      this.active.push(span);
    }
  }

  allocate(routine) {
    for (const block of routine.blocks) {
      this.measure(block);
    }
    for (const span of this.intervals.values()) {
      this.place(span);
    }
  }

  locationOf(temporary) {
    return this.intervals.get(temporary).location;
  }
}

class Emitter {
  constructor() {
    this.out = new text.Writer();
    this.pool = new Map();
    this.postponed = [];
    this.registers = new Allocator();
  }

  homeOf(temporary) {
    return this.registers.locationOf(temporary);
  }

  intern(string) {
    if (!this.pool.has(string)) this.pool.set(string, `.S${this.pool.size}`);
    return this.pool.get(string);
  }

  put(opcode, operands) {
    const rendered = operands.map((each) => each.renderFor(this));
    this.out.write(text.pad(opcode, 8) + text.commas(rendered));
  }

  // A jump waits for the next label, which may make it needless.
  goTo(block) {
    this.postponed.push(block);
  }

  flushJumps(isNeeded) {
    while (this.postponed.length > 0) {
      const block = this.postponed.pop();
      if (isNeeded(block)) this.out.indented(() => this.put("jmp", [block]));
    }
  }

  emitBlock(block) {
    this.flushJumps((wanted) => wanted !== block);
    this.out.write(`${block.renderFor(this)}:`);
    this.out.indented(() => {
      for (const each of block.instructions) {
        each.emitOn(this);
      }
    });
  }

  emitProcedure(routine) {
    this.registers = new Allocator();
    this.registers.allocate(routine);
    this.out.write(`${routine.name}: frame ${this.registers.spillCount * 8}`);
    for (const block of routine.blocks) {
      this.emitBlock(block);
    }
    this.flushJumps((wanted) => true);
  }

  assemble(procedures) {
    for (const each of procedures) {
      this.emitProcedure(each);
    }
    this.pool.forEach((label, string) => this.out.write(`${label}: "${string}"`));
    return this.out.contents();
  }

  lineCount() {
    return this.out.lineCount();
  }
}

module.exports = { Emitter };
