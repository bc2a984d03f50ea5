// Proofreads knitting patterns: parses rows such as "k2, (yo, k2tog) x3, p1", works them on the
// stitches of the row before, draws the chart, and reports the rows that cannot be knitted.

const scale = 640;

class PatternFault extends Error {
  constructor(message, data) {
    super(message);
    this.data = data;
  }
}
class Misprint extends PatternFault {}
class Miscount extends PatternFault {}

let seed = 1589;
function below(limit) {
  seed = (seed * 16807) % 2147483647;
  return seed % limit;
}

class Needles {
  constructor(castOn) {
    this.left = castOn;
    this.right = 0;
    this.chart = "";
  }
  work(taken, made, symbol) {
    if (taken > this.left) throw new Miscount("too few stitches", taken - this.left);
    this.left -= taken;
    this.right += made;
    this.chart += symbol;
  }
}

class Stitch {
  constructor(symbol, taken, made) {
    this.symbol = symbol;
    this.taken = taken;
    this.made = made;
  }
  workOn(needles) { needles.work(this.taken, this.made, this.symbol); }
}

class Group {
  constructor(steps, count) {
    this.steps = steps;
    this.count = count;
  }
  workOn(needles) {
    for (let i = 0; i < this.count; i++) for (const step of this.steps) step.workOn(needles);
  }
}

function stitchNamed(name) {
  switch (name) {
    case "k": return new Stitch("|", 1, 1);
    case "p": return new Stitch("-", 1, 1);
    case "sl": return new Stitch("v", 1, 1);
    case "yo": return new Stitch("o", 0, 1);
    case "kfb": return new Stitch("Y", 1, 2);
    case "k2tog": case "p2tog": return new Stitch("/", 2, 1);
    case "ssk": return new Stitch("\\", 2, 1);
    case "cdd": return new Stitch("A", 3, 1);
    default: throw new Misprint("unknown stitch", name);
  }
}

const isLetter = (c) => c >= "a" && c <= "z";
const isDigit = (c) => c >= "0" && c <= "9";

class Reader {
  constructor(text) {
    this.text = text;
    this.position = 0;
  }
  peek() { return this.position < this.text.length ? this.text[this.position] : ""; }
  accept(mark) {
    while (this.peek() === " ") this.position++;
    if (this.peek() !== mark) return false;
    this.position++;
    return true;
  }
  word() {
    const start = this.position;
    while (isLetter(this.peek()) || isDigit(this.peek())) this.position++;
    return this.text.slice(start, this.position);
  }
  step() {
    if (this.accept("(")) {
      const inner = this.steps();
      if (!this.accept(")")) throw new Misprint("unclosed bracket", this.text);
      if (!this.accept("x")) throw new Misprint("no repeat count", this.text);
      return new Group(inner, Number(this.word()));
    }
    const token = this.word();
    let end = token.length;
    while (end > 0 && isDigit(token[end - 1])) end--;
    const basic = stitchNamed(token.slice(0, end));
    if (end === token.length) return basic;
    return new Group([basic], Number(token.slice(end)));
  }
  steps() {
    const found = [this.step()];
    while (this.accept(",")) found.push(this.step());
    return found;
  }
  row() {
    const found = this.steps();
    if (this.position < this.text.length) throw new Misprint("stray text", this.text);
    return new Group(found, 1);
  }
}

// Each motif goes with the number of stitches that it uses.
const motifs = [
  ["k2, p2", 4], ["yo, k2tog", 2], ["ssk, yo, k1", 3], ["yo, cdd, yo, k3", 6], ["sl1, k3", 4],
  ["(k1, p1) x2, k4", 8], ["kfb, p2, p2tog", 5], ["(yo, ssk) x2, k1, (k2tog, yo) x2", 9],
];

function writeRow(width) {
  let text = "k2";
  let remaining = width - 4;
  while (remaining >= 18) {
    const [motif, uses] = motifs[below(motifs.length)];
    const count = 1 + below(Math.min(4, Math.floor(remaining / uses)));
    text += `, (${motif}) x${count}`;
    remaining -= count * uses;
  }
  if (remaining > 0) text += `, p${remaining}`;
  switch (below(60)) {
    case 0: return text.replaceAll("yo", "oy") + ", k2";
    case 1: return text.replaceAll(") x", ") ") + ", k2";
    case 2: return text + ", k5";
    case 3: return text + ", k1";
    case 4: case 5: case 6: return text + ", kfb, k1";
    case 7: case 8: case 9: return text + ", k2tog";
    default: return text + ", k2";
  }
}

const faults = new Map();
let rowsKnitted = 0;
let stitchesMade = 0;
let eyelets = 0;
let stitchesAdrift = 0;
let lastChart = "";

function note(fault) { faults.set(fault.message, (faults.get(fault.message) ?? 0) + 1); }

for (let round = 0; round < scale; round++) {
  let live = 50 + below(40);
  for (let row = 0; row < 120; row++) {
    try {
      const work = new Needles(live);
      new Reader(writeRow(live)).row().workOn(work);
      if (work.left > 0) throw new Miscount("stitches left over", work.left);
      live = work.right;
      rowsKnitted++;
      stitchesMade += live;
      eyelets += [...work.chart].filter((symbol) => symbol === "o").length;
      lastChart = work.chart;
    } catch (fault) {
      if (!(fault instanceof PatternFault)) throw fault;
      note(fault);
      if (fault instanceof Miscount) stitchesAdrift += fault.data;
    }
  }
}
console.log(
  `rows ${rowsKnitted}, stitches ${stitchesMade}, eyelets ${eyelets}, adrift ${stitchesAdrift}`);
for (const message of [...faults.keys()].sort()) console.log(`${message}: ${faults.get(message)}`);
console.log(lastChart);
