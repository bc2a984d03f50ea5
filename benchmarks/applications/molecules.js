// Reads chemical formulas such as Ca(OH)2.6H2O from a stockroom's labels, rejects the mistyped
// ones with exceptions, and groups the rest by their formula in Hill order.

const scale = 130;

class FormulaError extends Error {
  constructor(message, column) {
    super(message);
    this.column = column;
  }
}
class UnknownElement extends FormulaError {}
class Unbalanced extends FormulaError {}
class StrayCharacter extends FormulaError {}

let seed = 1869;
function below(limit) {
  seed = (seed * 39373) % 2147483647;
  return seed % limit;
}
const oneOf = (choices) => choices[below(choices.length)];

// In milligrams a mole.
const atomicMasses = new Map(Object.entries({
  H: 1008, C: 12011, N: 14007, O: 15999, F: 18998, Na: 22990, Mg: 24305,
  Al: 26982, P: 30974, S: 32060, Cl: 35450, K: 39098, Ca: 40078, Fe: 55845,
  Cu: 63546, Zn: 65380, Br: 79904,
}));
const metals = ["Na", "K", "Mg", "Ca", "Al", "Fe", "Cu", "Zn"];
const radicals = ["OH", "SO4", "NO3", "PO4", "CO3", "CN", "NH3", "CH3COO", "Cl", "Br", "F"];

function subscript() {
  const count = 1 + below(4);
  return count === 1 ? "" : String(count);
}

const salt = () => `${oneOf(metals)}${subscript()}(${oneOf(radicals)})${subscript()}`;

function label() {
  let formula;
  switch (below(4)) {
    case 0: formula = salt(); break;
    case 1: formula = `${salt()}.${2 + below(9)}H2O`; break;
    case 2: formula = `${oneOf(metals)}${subscript()}[${salt()}]${subscript()}`; break;
    case 3: formula = `CH3(CH2)${2 + below(16)}${oneOf(radicals)}`; break;
  }
  if (below(25) > 0) return formula;
  const slip = below(formula.length);
  return formula.slice(0, slip) + oneOf("Xq)( ") + formula.slice(slip + 1);
}

function addInto(total, atoms, factor) {
  for (const [symbol, count] of atoms) total.set(symbol, (total.get(symbol) ?? 0) + count * factor);
}

const isDigit = (c) => c >= "0" && c <= "9";
const isLower = (c) => c >= "a" && c <= "z";
const isLetter = (c) => isLower(c) || (c >= "A" && c <= "Z");

class Reader {
  position = 0;
  constructor(text) { this.text = text; }

  peek() { return this.position < this.text.length ? this.text[this.position] : ""; }

  take() { return this.text[this.position++]; }

  multiplier() {
    let digits = "";
    while (isDigit(this.peek())) digits += this.take();
    return digits === "" ? 1 : Number(digits);
  }

  element() {
    if (!isLetter(this.peek())) {
      throw new StrayCharacter(`'${this.peek()}' in ${this.text}`, this.position + 1);
    }
    let symbol = this.take();
    while (isLower(this.peek())) symbol += this.take();
    if (!atomicMasses.has(symbol)) {
      throw new UnknownElement(`${symbol} in ${this.text}`, this.position + 1);
    }
    return new Map([[symbol, 1]]);
  }

  groupClosedBy(closer) {
    this.take();
    const atoms = this.terms();
    if (this.peek() !== closer) {
      throw new Unbalanced(`${this.text} lacks a ${closer}`, this.position + 1);
    }
    this.take();
    return atoms;
  }

  terms() {
    const atoms = new Map();
    while (true) {
      let unit;
      switch (this.peek()) {
        case "": case ")": case "]": case ".": return atoms;
        case "(": unit = this.groupClosedBy(")"); break;
        case "[": unit = this.groupClosedBy("]"); break;
        default: unit = this.element();
      }
      addInto(atoms, unit, this.multiplier());
    }
  }

  compound() {
    const atoms = this.terms();
    while (this.peek() === ".") {
      this.take();
      const factor = this.multiplier();
      addInto(atoms, this.terms(), factor);
    }
    if (this.peek() !== "") {
      throw new Unbalanced(`${this.text} has a spare ${this.peek()}`, this.position + 1);
    }
    return atoms;
  }
}

function hillFormula(atoms) {
  const symbols = [...atoms.keys()].sort();
  if (atoms.has("C")) {
    for (const leader of ["H", "C"]) {
      if (!atoms.has(leader)) continue;
      symbols.splice(symbols.indexOf(leader), 1);
      symbols.unshift(leader);
    }
  }
  return symbols.reduce((written, symbol) => {
    const count = atoms.get(symbol);
    return count === 1 ? written + symbol : `${written}${symbol}${count}`;
  }, "");
}

function molarMass(atoms) {
  let mass = 0;
  for (const [symbol, count] of atoms) mass += atomicMasses.get(symbol) * count;
  return mass;
}

const spellings = new Map();
const rejected = new Map();
let totalMass = 0;
let columnsRead = 0;
for (let i = 0; i < scale * 1000; i++) {
  const written = label();
  try {
    const atoms = new Reader(written).compound();
    totalMass += molarMass(atoms);
    const hill = hillFormula(atoms);
    if (!spellings.has(hill)) spellings.set(hill, new Set());
    spellings.get(hill).add(written);
  } catch (problem) {
    if (!(problem instanceof FormulaError)) throw problem;
    const kind = problem.constructor.name;
    rejected.set(kind, (rejected.get(kind) ?? 0) + 1);
    columnsRead += problem.column;
  }
}
const [richest, ways] = [...spellings].reduce((a, b) => (b[1].size > a[1].size ? b : a));
console.log(`compounds ${spellings.size}, a mole of each label ${(totalMass / 1000).toFixed(3)} g`);
console.log(`${richest} is written in ${ways.size} ways`);
for (const kind of [...rejected.keys()].sort()) console.log(`${kind} ${rejected.get(kind)}`);
console.log(`columns read before errors ${columnsRead}`);
