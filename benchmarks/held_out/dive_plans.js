// Plans the decompression stops of scuba dives with a model of nitrogen in sixteen tissues, and
// shortens any dive that would run out of gas. It is a benchmark: do not dive by it.

const scale = 5700;

let seed = 1943;
function roll(sides) {
  seed = (seed * 48271) % 2147483647;
  return 1 + (seed % sides);
}

class Unsafe extends Error {}
class OutOfGas extends Unsafe {
  constructor(message, shortfall) {
    super(message);
    this.shortfall = shortfall;
  }
}

const halfTimes = [5, 8, 12.5, 18.5, 27, 38.3, 54.3, 77, 109, 146, 187, 239, 305, 390, 498, 635];

// Depths are in metres, pressures in bar and times in minutes.
const pressureAt = depth => 1 + depth / 10;

class Tissue {
  constructor(halfTime) {
    this.rate = Math.LN2 / halfTime;
    this.a = 2 / halfTime ** (1 / 3);
    this.b = 1.005 - 1 / Math.sqrt(halfTime);
  }
  // The least pressure that this load allows, using only a fraction of the model's margin.
  tolerates(load, fraction) {
    return (load - this.a * fraction) / (fraction / this.b + 1 - fraction);
  }
}

const tissues = halfTimes.map(each => new Tissue(each));

class Cylinder {
  constructor(litres, oxygen) {
    this.left = litres;
    this.oxygen = oxygen;
  }
  isBreathableAt(depth) { return this.oxygen * pressureAt(depth) <= 1.6; }
  supply(amount) {
    if (amount > this.left) throw new OutOfGas("cylinder empty", amount - this.left);
    this.left -= amount;
  }
}

class Diver {
  clock = 0;
  stopped = 0;

  constructor(loads, cylinders) {
    this.loads = loads.slice();
    this.cylinders = cylinders;
  }
  richestAt(depth) {
    const gas = this.cylinders.find(each => each.isBreathableAt(depth));
    if (!gas) throw new Unsafe("too deep for the gas");
    return gas;
  }
  absorb(nitrogen, minutes) {
    for (let i = 0; i < tissues.length; i++) {
      const load = this.loads[i];
      this.loads[i] = load + (nitrogen - load) * (1 - Math.exp(-tissues[i].rate * minutes));
    }
  }
  stayAt(depth, minutes) {
    const gas = this.richestAt(depth);
    gas.supply(18 * pressureAt(depth) * minutes);
    this.absorb((pressureAt(depth) - 0.063) * (1 - gas.oxygen), minutes);
    this.clock += minutes;
  }
  ceiling(fraction) {
    let highest = 0;
    for (let i = 0; i < tissues.length; i++) {
      highest = Math.max(highest, tissues[i].tolerates(this.loads[i], fraction));
    }
    return (highest - 1) * 10;
  }
  dive(bottom, minutes) {
    this.stayAt(bottom / 2, bottom / 18);
    this.stayAt(bottom, minutes);
    for (let depth = bottom; depth > 0; depth -= 3) {
      const next = depth - 3;
      const fraction = 0.85 - 0.45 * next / bottom;
      while (this.ceiling(fraction) > next) {
        this.stayAt(depth, 1);
        this.stopped++;
      }
      this.stayAt(depth - 1.5, 1 / 3);
    }
  }
}

// The cylinders are listed with the richest in oxygen first.
function kit(kind) {
  switch (kind) {
    case "air": return [new Cylinder(3600, 0.21)];
    case "nitrox": return [new Cylinder(3600, 0.32)];
    case "technical": return [new Cylinder(1400, 0.5), new Cylinder(4200, 0.21)];
  }
}

const kinds = ["air", "nitrox", "technical"];
const stopTimes = new Map(kinds.map(kind => [kind, []]));
let shortened = 0;
let refused = 0;
let underwater = 0;

// Returns the loads of the tissues after the dive and two hours on the boat.
function plan(kind, bottom, minutes, loads) {
  const diver = new Diver(loads, kit(kind));
  try {
    diver.dive(bottom, minutes);
  } catch (problem) {
    if (problem instanceof OutOfGas) {
      shortened++;
      return plan(kind, bottom, Math.floor(minutes * 0.7), loads);
    }
    if (!(problem instanceof Unsafe)) throw problem;
    refused++;
    return loads;
  }
  stopTimes.get(kind).push(diver.stopped);
  underwater += diver.clock;
  diver.absorb(0.74, 120);
  return diver.loads;
}

for (let day = 0; day < 10 * scale; day++) {
  let loads = new Array(tissues.length).fill(0.74);
  for (let i = 0; i < 3; i++) {
    loads = plan(kinds[roll(3) - 1], 15 + 3 * roll(9), 10 + roll(25), loads);
  }
}
for (const [kind, minutes] of stopTimes) {
  const total = minutes.reduce((sum, each) => sum + each, 0);
  const longest = minutes.reduce((most, each) => Math.max(most, each), 0);
  console.log(`${kind}: ${minutes.length} dives, ${total} minutes of stops, at most ${longest}`);
}
console.log(`${shortened} plans shortened, ${refused} refused`);
console.log(`${(underwater / 60).toFixed(1)} hours under water`);
