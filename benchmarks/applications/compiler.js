// Compiles assignments to three-address code, folding constants, sharing subexpressions and dropping dead code.

const scale = 45;

function generatorFrom(seed) {
  let state = seed;
  return (limit) => {
    state = (state * 40692) % 2147483399;
    return state % limit;
  };
}
const random = generatorFrom(1957);
const variables = ["width", "height", "x", "y", "total", "rate"];

function randomExpression(depth) {
  if (depth === 0 || random(5) === 0) return random(3) === 0 ? String(random(20)) : variables[random(6)];
  const text = `${randomExpression(depth - 1)} ${"+-*"[random(3)]} ${randomExpression(depth - 1)}`;
  return random(2) === 0 ? `(${text})` : text;
}

const isLetter = (character) => character >= "a" && character <= "z";
const isDigit = (character) => character >= "0" && character <= "9";

function tokenize(source) {
  const tokens = [];
  let index = 0;
  while (index < source.length) {
    const start = index;
    const character = source[index++];
    if (isLetter(character)) {
      while (isLetter(source[index])) index++;
      tokens.push(source.slice(start, index));
    } else if (isDigit(character)) {
      while (isDigit(source[index])) index++;
      tokens.push(Number(source.slice(start, index)));
    } else if (character !== " ") {
      tokens.push(character);
    }
  }
  return tokens;
}

class Instruction {
  constructor(target, operation, first, second) {
    this.target = target;
    this.operation = operation;
    this.operands = [first, second];
  }
  toString() { return `${this.target} = ${this.operands[0]} ${this.operation} ${this.operands[1]}`; }
}

class Compiler {
  code = [];
  bindings = new Map();
  computed = new Map();
  position = 0;

  constructor(tokens) { this.tokens = tokens; }
  peek() { return this.tokens[this.position]; }
  take() { return this.tokens[this.position++]; }
  emit(operator, left, right) {
    if (typeof left === "number" && typeof right === "number") {
      return operator === "+" ? left + right : operator === "-" ? left - right : Math.abs(left * right) % 65536;
    }
    const key = `${left}${operator}${right}`;
    let target = this.computed.get(key);
    if (target === undefined) {
      target = `t${this.code.length}`;
      this.code.push(new Instruction(target, operator, left, right));
      this.computed.set(key, target);
    }
    return target;
  }
  factor() {
    const token = this.take();
    if (token !== "(") return this.bindings.get(token) ?? token;
    const inner = this.sum();
    this.take();
    return inner;
  }
  product() {
    let value = this.factor();
    while (this.peek() === "*") value = this.emit(this.take(), value, this.factor());
    return value;
  }
  sum() {
    let value = this.product();
    while (this.peek() === "+" || this.peek() === "-") value = this.emit(this.take(), value, this.product());
    return value;
  }
  compile() {
    while (this.position < this.tokens.length) {
      const name = this.take();
      this.take();
      this.bindings.set(name, this.sum());
      this.take();
    }
    const live = new Set(this.bindings.values());
    const kept = [];
    for (const each of this.code.toReversed()) {
      if (!live.has(each.target)) continue;
      for (const operand of each.operands) live.add(operand);
      kept.push(each);
    }
    return kept.reverse();
  }
}

let instructions = 0;
let checksum = 0;
for (let round = 0; round < scale * 50; round++) {
  let source = "";
  for (let line = 0; line < 20; line++) source += `${variables[random(6)]} = ${randomExpression(4)}; `;
  for (const each of new Compiler(tokenize(source)).compile()) {
    instructions++;
    for (const character of each.toString()) checksum = (checksum * 31 + character.charCodeAt(0)) % 1000003;
  }
}
console.log(`instructions ${instructions}, checksum ${checksum}`);
