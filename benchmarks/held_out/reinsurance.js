// Simulates years of fires and storms over an insurer's book, passes every loss through its
// reinsurance treaties in turn, and reports what each treaty pays and what the insurer keeps.

const scale = 420;

let seed = 1688;
function chance() {
  seed = (seed * 16807) % 2147483647;
  return seed / 2147483647;
}

// Money is in thousands.
class Policy {
  constructor(sumInsured, excess) {
    this.sumInsured = sumInsured;
    this.excess = excess;
  }
  claimFor(damage) { return Math.max(0, damage * this.sumInsured - this.excess); }
}

class Fire {
  constructor(building) {
    this.building = building;
    this.loss = building.claimFor(chance() * chance() * chance());
  }
}

class Storm {
  claims = 0;
  loss = 0;

  constructor(region) {
    const severity = 0.004 / (0.02 + chance());
    for (const policy of region) {
      const claim = policy.claimFor(severity * chance());
      if (claim > 0) {
        this.claims++;
        this.loss += claim;
      }
    }
  }
}

class Treaty {
  paid = 0;

  constructor(name) { this.name = name; }
  renew() {}
  recover(amount, event) {
    const share = this.shareOf(amount, event);
    this.paid += share;
    return share;
  }
}

class QuotaShare extends Treaty {
  constructor(fraction) {
    super("quota share");
    this.fraction = fraction;
  }
  shareOf(amount, event) { return amount * this.fraction; }
}

// The reinsurer takes the part of each building above the retained line.
class Surplus extends Treaty {
  constructor(line) {
    super("surplus");
    this.line = line;
  }
  shareOf(amount, event) {
    if (!(event instanceof Fire)) return 0;
    return amount * Math.max(0, 1 - this.line / event.building.sumInsured);
  }
}

class Layer extends Treaty {
  cover = 0;

  constructor(name, limit, retention) {
    super(name);
    this.limit = limit;
    this.retention = retention;
  }
  renew() { this.cover = 3 * this.limit; }
  responds(event) { return event instanceof Fire; }
  shareOf(amount, event) {
    if (!this.responds(event)) return 0;
    const share = Math.min(this.cover, this.limit, Math.max(0, amount - this.retention));
    this.cover -= share;
    return share;
  }
}

class CatastropheLayer extends Layer {
  responds(event) { return event instanceof Storm && event.claims >= 10; }
}

function poisson(mean) {
  const threshold = Math.exp(-mean);
  let count = 0;
  for (let product = chance(); product > threshold; product *= chance()) count++;
  return count;
}

const anyOf = choices => choices[Math.floor(chance() * choices.length)];

const regions = Array.from({ length: 8 }, () =>
  Array.from({ length: 120 }, () => new Policy(Math.round(150 / (0.02 + chance())), 2)));

const programme = [
  new Surplus(2000),
  new Layer("per risk", 600, 300),
  new CatastropheLayer("first storm", 1500, 1000),
  new CatastropheLayer("second storm", 4000, 1500),
  new QuotaShare(0.25),
];

function eventsOfYear() {
  const events = [];
  for (let n = poisson(40); n > 0; n--) events.push(new Fire(anyOf(anyOf(regions))));
  for (let n = poisson(2); n > 0; n--) events.push(new Storm(anyOf(regions)));
  return events;
}

const years = 100 * scale;
const grossYears = [];
const netYears = [];
for (let year = 0; year < years; year++) {
  let gross = 0;
  let net = 0;
  for (const treaty of programme) treaty.renew();
  for (const event of eventsOfYear()) {
    let kept = event.loss;
    for (const treaty of programme) kept -= treaty.recover(kept, event);
    gross += event.loss;
    net += kept;
  }
  grossYears.push(gross);
  netYears.push(net);
}

function report(title, losses) {
  losses.sort((a, b) => a - b);
  const total = losses.reduce((sum, each) => sum + each, 0);
  const rare = losses[years - scale - 1];
  console.log(`${title}: mean ${(total / years).toFixed(1)}, once a century ${Math.round(rare)}`);
}

report("gross", grossYears);
report("net", netYears);
for (const treaty of programme) {
  console.log(`${treaty.name} pays ${(treaty.paid / years).toFixed(1)} a year`);
}
