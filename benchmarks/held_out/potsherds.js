// Puts the pits of an excavation in order of age from the pottery found in them, by reciprocal
// averaging, then divides them into phases and checks the order against the true dates.

const scale = 220;

let seed = 1899;
function chance() {
  seed = (seed * 16807) % 2147483647;
  return seed / 2147483647;
}

const sum = (items, measure) => items.reduce((total, each, i) => total + measure(each, i), 0);

function group(items, keyOf) {
  const groups = new Map();
  for (const each of items) {
    const key = keyOf(each);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(each);
  }
  return groups;
}

function mapValues(table, transform) {
  return new Map([...table].map(([key, value]) => [key, transform(value)]));
}

class Ware {
  constructor(name) {
    this.name = name;
    this.heyday = 600 * chance() - 50;
    this.span = 50 + 70 * chance();
  }
  popularityIn(year) { return Math.max(0, 1 - Math.abs(year - this.heyday) / this.span) + 0.002; }
}

const fabrics = ["grey", "shelly", "red slip", "burnished", "sandy", "glazed"];
const forms = ["jar", "bowl", "beaker", "flagon", "dish"];

function excavate(dates) {
  const wares = fabrics.flatMap(fabric => forms.map(form => new Ware(`${fabric} ${form}`)));
  const bags = [];
  for (const [pit, year] of dates) {
    const richness = 10 + 40 * chance();
    bags.push(...wares.map(each => {
      const count = Math.floor(richness * each.popularityIn(year) * (0.5 + chance()) + chance());
      return { count, style: each.name, pit };
    }).filter(bag => bag.count > 0));
  }
  return bags;
}

function mean(bags, score) {
  return sum(bags, bag => bag.count * score(bag)) / sum(bags, bag => bag.count);
}

function stretched(scores) {
  const low = Math.min(...scores.values());
  const high = Math.max(...scores.values());
  return mapValues(scores, each => (each - low) / (high - low));
}

let rounds = 0;

// A style scores the mean of its pits, and a pit the mean of its styles, until the scores settle.
function seriate(byPit, byStyle, scores, turns) {
  rounds++;
  const styles = mapValues(byStyle, bags => mean(bags, bag => scores.get(bag.pit)));
  const next = stretched(mapValues(byPit, bags => mean(bags, bag => styles.get(bag.style))));
  const settled = [...next.keys()].every(pit => Math.abs(next.get(pit) - scores.get(pit)) < 0.001);
  return settled || turns === 1 ? next : seriate(byPit, byStyle, next, turns - 1);
}

function sharesIn(bags) {
  const total = sum(bags, bag => bag.count);
  return new Map(bags.map(bag => [bag.style, bag.count / total]));
}

function likeness(these, those) {
  return sum([...these], ([style, share]) => Math.min(share, those.get(style) ?? 0));
}

// Spearman's coefficient, without its sign: seriation cannot tell which end is the older.
function agreement(order, truth) {
  const n = order.length;
  const squares = sum(order, (pit, i) => {
    const gap = i - truth.indexOf(pit);
    return gap * gap;
  });
  return Math.abs(1 - 6 * squares / (n * (n * n - 1)));
}

const results = Array.from({ length: scale }, () => {
  const dates = new Map(Array.from({ length: 60 }, (_, i) => [`pit ${i + 1}`, 500 * chance()]));
  const bags = excavate(dates);
  const byPit = group(bags, bag => bag.pit);
  const byStyle = group(bags, bag => bag.style);
  const guess = mapValues(byPit, () => chance());
  const scores = seriate(byPit, byStyle, guess, 60);
  const order = [...byPit.keys()].sort((a, b) => scores.get(a) - scores.get(b));
  const truth = [...byPit.keys()].sort((a, b) => dates.get(a) - dates.get(b));
  const shares = order.map(pit => sharesIn(byPit.get(pit)));
  const breaks = shares.filter((each, i) => i > 0 && likeness(shares[i - 1], each) < 0.6);
  return {
    sherds: sum(bags, bag => bag.count),
    phases: 1 + breaks.length,
    accuracy: agreement(order, truth),
  };
});

const sound = results.filter(each => each.accuracy > 0.95);
console.log(`${sum(results, each => each.sherds)} sherds from ${scale} sites`);
console.log(`${rounds} rounds of averaging`);
console.log(`${sum(results, each => each.phases)} phases`);
console.log(`mean agreement ${(sum(results, each => each.accuracy) / scale).toFixed(4)}`);
console.log(`${sound.length} sites well ordered`);
