// Keeps the stud book of a rare breed of sheep: pairs each ewe with the least related of the best
// rams, by memoised kinship, and follows inbreeding and founders' lines over the years.

const scale = 50;

let seed = 1865;
function uniform() {
  seed = (seed * 48271) % 2147483647;
  return seed / 2147483647;
}
const coinFlip = () => uniform() < 0.5;

class Sheep {
  constructor(number, sire, dam, genes) {
    this.number = number;
    this.sire = sire;
    this.dam = dam;
    this.genes = genes;
    this.isRam = coinFlip();
    this.fleece = genes.reduce((sum, pair) => sum + pair[0] + pair[1], uniform() * 4);
  }
  gamete() { return this.genes.map((pair) => (coinFlip() ? pair[0] : pair[1])); }
  ancestorsWithin(generations) {
    const found = new Set();
    if (generations > 0) {
      for (const parent of [this.sire, this.dam]) {
        if (!parent) continue;
        found.add(parent);
        for (const ancestor of parent.ancestorsWithin(generations - 1)) found.add(ancestor);
      }
    }
    return found;
  }
}

class StudBook {
  kinships = new Map();
  entries = 0;

  enter(sire, dam, genes) { return new Sheep(++this.entries, sire, dam, genes); }

  founder() {
    const allele = () => (coinFlip() ? 1 : 0);
    return this.enter(null, null, Array.from({ length: 8 }, () => [allele(), allele()]));
  }

  lambOf(ram, ewe) {
    const his = ram.gamete();
    const hers = ewe.gamete();
    return this.enter(ram, ewe, his.map((allele, i) => [allele, hers[i]]));
  }

  // The chance that a gene drawn from each is a copy of the same ancestral gene.
  kinship(a, b) {
    if (!a || !b) return 0;
    if (a.number < b.number) return this.kinship(b, a);
    const key = `${a.number}x${b.number}`;
    let value = this.kinships.get(key);
    if (value === undefined) {
      value = a === b
        ? (1 + this.inbreeding(a)) / 2
        : (this.kinship(a.sire, b) + this.kinship(a.dam, b)) / 2;
      this.kinships.set(key, value);
    }
    return value;
  }

  inbreeding(animal) { return this.kinship(animal.sire, animal.dam); }
  get pairsCompared() { return this.kinships.size; }
}

const best = (count, animals) => animals.toSorted((a, b) => b.fleece - a.fleece).slice(0, count);

const mean = (measure, animals) =>
  animals.reduce((sum, each) => sum + measure(each), 0) / animals.length;

const years = 12;
let registered = 0;
let compared = 0;
let cousinMatings = 0;
let foundersLeft = 0;
let finalInbreeding = 0;
let finalFleece = 0;
for (let round = 0; round < scale; round++) {
  const book = new StudBook();
  let flock = Array.from({ length: 80 }, () => book.founder());
  for (let year = 0; year < years; year++) {
    const rams = best(8, flock.filter((each) => each.isRam));
    const ewes = best(30, flock.filter((each) => !each.isRam));
    flock = [];
    for (const ewe of ewes) {
      const ram = rams.reduce(
        (choice, each) => (book.kinship(each, ewe) < book.kinship(choice, ewe) ? each : choice),
        rams[0]);
      const shared = ram.ancestorsWithin(3).intersection(ewe.ancestorsWithin(3));
      if (shared.size > 0) cousinMatings++;
      const litter = coinFlip() ? 2 : 3;
      for (let i = 0; i < litter; i++) flock.push(book.lambOf(ram, ewe));
    }
  }
  foundersLeft += [...flock[0].ancestorsWithin(years)].filter((each) => !each.sire).length;
  finalInbreeding += mean((each) => book.inbreeding(each), flock);
  finalFleece += mean((each) => each.fleece, flock);
  registered += book.entries;
  compared += book.pairsCompared;
}
console.log(
  `registered ${registered}, pairs compared ${compared}, matings of cousins ${cousinMatings}`);
console.log(`founders behind one lamb ${(foundersLeft / scale).toFixed(2)}`);
console.log(`inbreeding ${(finalInbreeding / scale).toFixed(6)}`);
console.log(`fleece ${(finalFleece / scale).toFixed(4)}`);
