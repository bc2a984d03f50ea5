// Clears an electricity market every half hour: stations offer blocks of power, the cheapest are
// taken until demand is met, and all are paid the price of the last. Power is in megawatts.

const scale = 170;

class Shortfall extends Error {
  constructor(unmet) {
    super("demand was not met");
    this.unmet = unmet;
  }
}

let seed = 1882;
function between(low, high) {
  seed = (seed * 48271) % 2147483647;
  return low + (seed % (high - low + 1));
}

class Offer {
  constructor(power, price, station) {
    this.station = station;
    this.power = power;
    this.price = price;
  }
}

class Plant {
  energy = 0;
  income = 0;
  output = 0;
  previous = 0;

  constructor(fuel, capacity) {
    this.fuel = fuel;
    this.capacity = capacity;
  }
  deliver(power, price) {
    this.output += power;
    this.energy += power / 2;
    this.income += (price * power) / 2;
  }
  endPeriod() {
    this.previous = this.output;
    this.output = 0;
  }
}

class Reactor extends Plant {
  constructor(capacity) { super("nuclear", capacity); }
  offersIn(now) { return [new Offer(this.capacity, -20, this)]; }
}

class Renewable extends Plant {
  constructor(fuel, capacity, available) {
    super(fuel, capacity);
    this.available = available;
  }
  offersIn(now) {
    const power = Math.floor((this.capacity * this.available(now)) / 100);
    return power === 0 ? [] : [new Offer(power, 0, this)];
  }
}

class Turbine extends Plant {
  constructor(capacity, percent) {
    super("gas", capacity);
    this.percent = percent;
  }
  get tonnes() { return Math.floor((this.energy * 18) / this.percent); }
  // A cold turbine asks more, to pay for starting.
  offersIn(now) {
    const start = this.previous === 0 ? 15 : 0;
    const cost = Math.floor((now.gasPrice * 100) / this.percent) + start;
    return [0, 1, 2].map((step) => new Offer(Math.floor(this.capacity / 3), cost + 6 * step, this));
  }
}

class PumpedStore extends Plant {
  constructor(capacity) {
    super("storage", capacity);
    this.charge = capacity * 4;
  }
  offersIn(now) {
    if (now.lastPrice < 70) {
      this.charge = Math.min(this.capacity * 8, this.charge + Math.floor(this.capacity / 2));
      return [];
    }
    if (this.charge === 0) return [];
    return [new Offer(Math.min(this.capacity, this.charge), now.lastPrice + 5, this)];
  }
  endPeriod() {
    this.charge -= this.output;
    super.endPeriod();
  }
}

function fleet() {
  const stations = [];
  const build = (count, make) => { for (let i = 0; i < count; i++) stations.push(make()); };
  build(14, () => new Turbine(between(300, 900), between(35, 60)));
  build(3, () => new Reactor(between(900, 1200)));
  build(8, () => new Renewable("wind", between(200, 900), (c) => c.wind));
  build(5, () => new Renewable("solar", between(100, 500), (c) => c.sun));
  build(3, () => new PumpedStore(between(200, 400)));
  return stations;
}

function clear(demand, stations, now) {
  const offers = [];
  for (const station of stations) offers.push(...station.offersIn(now));
  offers.sort((a, b) => a.price - b.price);
  const accepted = [];
  let unmet = demand;
  for (const offer of offers) {
    if (unmet <= 0) break;
    const taken = Math.min(unmet, offer.power);
    accepted.push({ offer, taken });
    unmet -= taken;
  }
  const price = accepted.at(-1).offer.price;
  for (const { offer, taken } of accepted) offer.station.deliver(taken, price);
  if (unmet > 0) throw new Shortfall(unmet);
  return price;
}

const weather = {
  wind: 40,
  sun: 0,
  gasPrice: 35,
  lastPrice: 60,

  moveTo(period) {
    this.wind = Math.max(0, Math.min(100, this.wind + between(-6, 6)));
    this.sun = Math.max(0, 90 - 7 * Math.abs(period - 26) - between(0, 20));
    this.gasPrice = Math.max(20, Math.min(60, this.gasPrice + between(-1, 1)));
  },
};

const energyByFuel = new Map();
const prices = [];
let paid = 0;
let unserved = 0;
let carbon = 0;
let stored = 0;
for (let round = 0; round < scale; round++) {
  const grid = fleet();
  for (let day = 0; day < 7; day++) {
    for (let slot = 1; slot <= 48; slot++) {
      weather.moveTo(slot);
      const load = 12200 - 170 * Math.abs(slot - 35) + between(0, 600);
      try {
        weather.lastPrice = clear(load, grid, weather);
      } catch (problem) {
        if (!(problem instanceof Shortfall)) throw problem;
        unserved += problem.unmet;
        weather.lastPrice = 300;
      } finally {
        for (const station of grid) station.endPeriod();
      }
      prices.push(weather.lastPrice);
    }
  }
  for (const station of grid) {
    energyByFuel.set(station.fuel, (energyByFuel.get(station.fuel) ?? 0) + station.energy);
    paid += station.income;
    if (station instanceof Turbine) carbon += station.tonnes;
    else if (station instanceof PumpedStore) stored += station.charge;
  }
}
prices.sort((a, b) => a - b);
const median = prices[Math.floor(prices.length / 2) - 1];
console.log(`prices from ${prices[0]} to ${prices.at(-1)}, median ${median}`);
console.log(
  `paid ${Math.floor(paid)}, unserved ${unserved}, carbon ${carbon}, left in store ${stored}`);
for (const name of [...energyByFuel.keys()].sort()) {
  console.log(`${name} ${Math.floor(energyByFuel.get(name))} MWh`);
}
