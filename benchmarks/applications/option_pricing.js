// Prices share options by Monte Carlo paths, and an American put by a binomial tree.

const scale = 50;

const spot = 100;
const rate = 0.03;
const volatility = 0.25;

class Gaussian {
  constructor(seed) { this.state = seed; }
  uniform() {
    this.state = (this.state * 69069 + 1) % 4294967296;
    return (this.state + 0.5) / 4294967296;
  }
  next() { return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform()); }
}

class Contract {
  total = 0;
  paths = 0;
  constructor(name, payoff) {
    this.name = name;
    this.payoff = payoff;
  }
  settle(path) {
    this.total += Math.max(this.payoff(path), 0);
    this.paths++;
  }
  get price() { return (Math.exp(-rate) * this.total) / this.paths; }
}

const normal = new Gaussian(1973);

function weeklyPrices() {
  const drift = (rate - (volatility * volatility) / 2) / 52;
  const shock = volatility / Math.sqrt(52);
  const path = [];
  let price = spot;
  for (let week = 0; week < 52; week++) {
    price *= Math.exp(drift + shock * normal.next());
    path.push(price);
  }
  return path;
}

function americanPut(strike, steps) {
  const up = Math.exp(volatility / Math.sqrt(steps));
  const growth = Math.exp(rate / steps);
  const chance = (growth - 1 / up) / (up - 1 / up);
  const values = Array.from({ length: steps + 1 }, (_, i) => Math.max(strike - spot * up ** (2 * i - steps), 0));
  for (let level = steps; level >= 1; level--) {
    let price = spot * up ** (1 - level);
    for (let i = 0; i < level; i++) {
      const held = (chance * values[i + 1] + (1 - chance) * values[i]) / growth;
      values[i] = Math.max(held, strike - price);
      price = price * up * up;
    }
  }
  return values[0];
}

const book = [
  new Contract("european", (path) => path.at(-1) - 105),
  new Contract("asian", (path) => path.reduce((sum, each) => sum + each, 0) / path.length - 100),
  new Contract("lookback", (path) => path.at(-1) - path.reduce((low, each) => Math.min(low, each), spot)),
  new Contract("barrier", (path) => (path.some((each) => each > 140) ? 0 : path.at(-1) - 95)),
];

let puts = 0;
for (let round = 1; round <= scale; round++) {
  for (let i = 0; i < 1500; i++) {
    const path = weeklyPrices();
    for (const each of book) each.settle(path);
  }
  puts += americanPut(80 + round, 600);
}
for (const each of book) console.log(`${each.name} ${each.price.toFixed(4)}`);
console.log(`american puts ${puts.toFixed(4)}`);
