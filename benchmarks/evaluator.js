// The twin of evaluator.grace.
"use strict";
const harness = require("./harness");

class Literal {
  constructor(value) { this.value = value; }
  valueIn() { return this.value; }
}

class Variable {
  constructor(slot) { this.slot = slot; }
  valueIn(frame) { return frame[this.slot]; }
}

class Assignment {
  constructor(slot, source) {
    this.slot = slot;
    this.source = source;
  }
  valueIn(frame) { return (frame[this.slot] = this.source.valueIn(frame)); }
}

class Conditional {
  constructor(test, whenEven, whenOdd) {
    this.test = test;
    this.whenEven = whenEven;
    this.whenOdd = whenOdd;
  }
  valueIn(frame) {
    return this.test.valueIn(frame) % 2 === 0 ? this.whenEven.valueIn(frame) : this.whenOdd.valueIn(frame);
  }
}

class Operation {
  constructor(left, right) {
    this.left = left;
    this.right = right;
  }
  valueIn(frame) { return this.combine(this.left.valueIn(frame), this.right.valueIn(frame)); }
}

class Sum extends Operation {
  combine(a, b) { return (a + b) % 9973; }
}

class Distance extends Operation {
  combine(a, b) { return Math.abs(a - b); }
}

class Product extends Operation {
  combine(a, b) { return (a * b) % 9973; }
}

class Smaller extends Operation {
  combine(a, b) { return Math.min(a, b); }
}

class Larger extends Operation {
  combine(a, b) { return Math.max(a, b); }
}

class Remainder extends Operation {
  combine(a, b) { return a % (b + 1); }
}

function expressionOfDepth(depth, random) {
  if (depth === 0) {
    return random.below(3) === 0 ? new Literal(random.below(100)) : new Variable(random.below(4));
  }
  const operand = () => expressionOfDepth(depth - 1, random);
  switch (random.below(8)) {
    case 0: return new Assignment(random.below(3) + 1, operand());
    case 1: return new Conditional(operand(), operand(), operand());
    case 2: return new Sum(operand(), operand());
    case 3: return new Distance(operand(), operand());
    case 4: return new Product(operand(), operand());
    case 5: return new Smaller(operand(), operand());
    case 6: return new Larger(operand(), operand());
    default: return new Remainder(operand(), operand());
  }
}

function evaluate(rounds) {
  const random = new harness.Random(3);
  const program = Array.from({ length: 8 }, () => expressionOfDepth(5, random));
  const frame = [0, 1, 2, 3];
  let checksum = 0;
  for (let round = 1; round <= rounds; round++) {
    frame[0] = round % 9973;
    for (const statement of program) checksum = harness.mix(checksum, statement.valueIn(frame));
  }
  return checksum;
}

harness.measure(evaluate, { full: [1800, 946517], small: [3, 300858] });
