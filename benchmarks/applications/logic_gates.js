// Builds a 12-bit multiplier from logic gates with delays, and simulates it event by event to
// check its products and to measure its settling time and its glitches.

const scale = 16;

let seed = 1938;
function below(limit) {
  seed = (seed * 1103515 + 12345) % 2147483648;
  return Math.floor(seed / 1024) % limit;
}

// A ring of lists of actions, one for each coming tick.
const agenda = {
  slots: Array.from({ length: 8 }, () => []),
  waiting: 0,
  now: 0,
  performed: 0,

  after(delay, action) {
    this.slots[(this.now + delay) % this.slots.length].push(action);
    this.waiting++;
  },

  settle() {
    while (this.waiting > 0) {
      this.now++;
      const due = this.slots[this.now % this.slots.length];
      for (const action of due) action();
      this.waiting -= due.length;
      this.performed += due.length;
      due.length = 0;
    }
  },
};

class Observable {
  observers = [];
  attach(observer) { this.observers.push(observer); }
  notify() { for (const observer of this.observers) observer.inputChanged(); }
}

class Wire extends Observable {
  isHigh = false;
  drive(level) {
    if (level !== this.isHigh) {
      this.isHigh = level;
      this.notify();
    }
  }
}

let gateCount = 0;

class Gate {
  output = new Wire();
  constructor(a, b) {
    this.a = a;
    this.b = b;
    a.attach(this);
    b.attach(this);
    gateCount++;
    this.inputChanged();
  }
  inputChanged() {
    const next = this.level();
    agenda.after(this.delay, () => this.output.drive(next));
  }
}

class AndGate extends Gate {
  get delay() { return 2; }
  level() { return this.a.isHigh && this.b.isHigh; }
}

class NandGate extends AndGate {
  get delay() { return 1; }
  level() { return !super.level(); }
}

class XorGate extends Gate {
  get delay() { return 3; }
  level() { return this.a.isHigh !== this.b.isHigh; }
}

class Probe {
  changes = 0;
  constructor(watched) { watched.attach(this); }
  inputChanged() { this.changes++; }
}

function fullAdder(a, b, carryIn) {
  const partial = new XorGate(a, b).output;
  return {
    sum: new XorGate(partial, carryIn).output,
    carry: new NandGate(new NandGate(a, b).output, new NandGate(partial, carryIn).output).output,
  };
}

// The least significant wire comes first.
class Bus {
  constructor(wires) { this.wires = wires; }
  get value() { return this.wires.reduceRight((total, w) => total * 2 + (w.isHigh ? 1 : 0), 0); }
  drive(number) { this.wires.forEach((each, place) => each.drive(((number >> place) & 1) === 1)); }
}

function multiplier(left, right) {
  const ground = new Wire();
  const product = [];
  let running = left.wires.map(() => ground);
  for (const bit of right.wires) {
    const sums = [];
    let carry = ground;
    left.wires.forEach((factor, place) => {
      const adder = fullAdder(new AndGate(factor, bit).output, running[place], carry);
      sums.push(adder.sum);
      carry = adder.carry;
    });
    product.push(sums.shift());
    running = [...sums, carry];
  }
  return new Bus([...product, ...running]);
}

const width = 12;
const x = new Bus(Array.from({ length: width }, () => new Wire()));
const y = new Bus(Array.from({ length: width }, () => new Wire()));
const result = multiplier(x, y);
agenda.settle();
const probes = result.wires.map((each) => new Probe(each));

let correct = 0;
let slowest = 0;
for (let i = 0; i < scale * 20; i++) {
  const a = below(2 ** width);
  const b = below(2 ** width);
  const start = agenda.now;
  x.drive(a);
  y.drive(b);
  agenda.settle();
  if (result.value === a * b) correct++;
  slowest = Math.max(slowest, agenda.now - start);
}
console.log(`gates ${gateCount}, correct products ${correct} of ${scale * 20}`);
console.log(`events ${agenda.performed}, ticks ${agenda.now}, slowest product ${slowest}`);
console.log(`changes of output ${probes.reduce((total, probe) => total + probe.changes, 0)}`);
