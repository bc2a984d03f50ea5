// Designs steel truss bridges: finds how each sags under a lorry by dynamic relaxation, and
// thickens the bars that are overstressed. Units are metres and kilonewtons.

const scale = 30;

let seed = 1890;
function between(low, high) {
  seed = (seed * 48271) % 2147483647;
  return low + ((high - low) * seed) / 2147483647;
}

class Vector {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }
  plus(other) { return new Vector(this.x + other.x, this.y + other.y); }
  minus(other) { return new Vector(this.x - other.x, this.y - other.y); }
  times(factor) { return new Vector(this.x * factor, this.y * factor); }
  over(divisor) { return new Vector(this.x / divisor, this.y / divisor); }
  negated() { return new Vector(-this.x, -this.y); }
  dot(other) { return this.x * other.x + this.y * other.y; }
  get length() { return Math.sqrt(this.dot(this)); }
}

const elasticity = 200000000;
const allowedStress = 160000;
const steelWeight = 77;
const damping = 0.97;
const origin = new Vector(0, 0);

class Joint {
  velocity = origin;
  force = origin;
  load = origin;
  mass = 0;
  constructor(place) {
    this.home = place;
    this.position = place;
  }

  constrain(push) { return push; }
  pull(extra) { this.force = this.force.plus(extra); }

  // Returns twice the kinetic energy.
  advance() {
    const acceleration = this.constrain(this.force.plus(this.load)).over(this.mass);
    this.velocity = this.velocity.times(damping).plus(acceleration);
    this.position = this.position.plus(this.velocity);
    this.force = origin;
    return this.mass * this.velocity.dot(this.velocity);
  }
}

class Pin extends Joint {
  constrain(push) { return origin; }
}

class Roller extends Joint {
  constrain(push) { return new Vector(push.x, 0); }
}

class Bar {
  area = 0.002;
  tension = 0;
  constructor(start, end) {
    this.start = start;
    this.end = end;
    this.restLength = start.home.minus(end.home).length;
  }

  get stiffness() { return (elasticity * this.area) / this.restLength; }
  get weight() { return steelWeight * this.area * this.restLength; }
  get stress() { return Math.abs(this.tension) / this.area; }
  thicken() { this.area = (this.area * 1.15 * this.stress) / allowedStress; }

  // The masses are fictitious, and chosen so that a time step of 1 is stable.
  bearOnJoints() {
    for (const joint of [this.start, this.end]) {
      joint.mass += this.stiffness;
      joint.load = joint.load.minus(new Vector(0, this.weight / 2));
    }
  }

  act() {
    const span = this.end.position.minus(this.start.position);
    const length = span.length;
    this.tension = this.stiffness * (length - this.restLength);
    const pull = span.times(this.tension / length);
    this.start.pull(pull);
    this.end.pull(pull.negated());
  }
}

class Bridge {
  constructor(panels, width, height) {
    const deck = [new Pin(origin)];
    for (let i = 1; i < panels; i++) deck.push(new Joint(new Vector(i * width, 0)));
    deck.push(new Roller(new Vector(panels * width, 0)));
    const top = Array.from(
      { length: panels }, (_, i) => new Joint(new Vector((i + 0.5) * width, height)));
    this.deck = deck;
    this.joints = [...deck, ...top];
    this.bars = [];
    for (let i = 0; i < panels; i++) {
      this.bars.push(new Bar(deck[i], deck[i + 1]));
      this.bars.push(new Bar(deck[i], top[i]));
      this.bars.push(new Bar(top[i], deck[i + 1]));
      if (i > 0) this.bars.push(new Bar(top[i - 1], top[i]));
    }
  }

  carry(lorry, index) {
    for (const joint of this.joints) {
      joint.mass = 0;
      joint.load = origin;
    }
    for (const bar of this.bars) bar.bearOnJoints();
    this.deck[index].load = this.deck[index].load.minus(new Vector(0, lorry));
  }

  // Lets the joints move until they come to rest. Returns the number of steps.
  relax() {
    for (let step = 1; step <= 5000; step++) {
      for (const bar of this.bars) bar.act();
      let energy = 0;
      for (const joint of this.joints) energy += joint.advance();
      if (energy < 1e-10) return step;
    }
    return 5000;
  }

  get sag() {
    return this.deck.reduce((most, joint) => Math.max(most, joint.home.y - joint.position.y), 0);
  }
}

let steps = 0;
let thickened = 0;
let steel = 0;
let worstSag = 0;
for (let round = 0; round < scale; round++) {
  const panels = Math.floor(between(6, 13));
  const bridge = new Bridge(panels, between(3, 5), between(3, 4.5));
  const lorry = between(300, 600);
  for (let index = 1; index < panels; index++) {
    bridge.carry(lorry, index);
    steps += bridge.relax();
    worstSag = Math.max(worstSag, bridge.sag);
    for (const bar of bridge.bars) {
      if (bar.stress > allowedStress) {
        bar.thicken();
        thickened++;
      }
    }
  }
  steel = bridge.bars.reduce((total, bar) => total + bar.weight, steel);
}
console.log(`bridges ${scale}, steps ${steps}, bars thickened ${thickened}`);
console.log(`steel ${steel.toFixed(1)} kN, worst sag ${(worstSag * 1000).toFixed(2)} mm`);
