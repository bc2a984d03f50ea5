// Grows a mixed wood for a century: trees shade their neighbours, scatter seed and die, and a
// forester thins the stand every ten years. Lengths are in metres.

const scale = 12;

const extent = 80;
const cellSize = 8;

let seed = 1664;
function chance() {
  seed = (seed * 48271) % 2147483647;
  return seed / 2147483647;
}

const lightDemanding = (Base) => class extends Base {
  vigourIn(light) { return light * light; }
};
const shadeBearing = (Base) => class extends Base {
  vigourIn(light) { return (1.3 * light) / (light + 0.3); }
};
const windSown = (Base) => class extends Base {
  get seedRange() { return 25; }
  get seedChance() { return 0.35; }
};
const heavySeeded = (Base) => class extends Base {
  get seedRange() { return 9; }
  get seedChance() { return 0.25; }
};

class Tree {
  constructor(place) {
    this.place = place;
    this.height = 0.5;
    this.age = 0;
    this.stress = 0;
  }
  get density() { return 0.5; }
  get crown() { return 0.8 + this.height * 0.16; }
  get timber() { return (this.height * this.height * this.height) / 9000; }
  get isMature() { return this.height > this.tallest * 0.4; }
  get isDead() { return this.stress > 4 || this.age > this.lifespan; }
  growIn(light) {
    const vigour = this.vigourIn(light);
    this.height += this.pace * vigour * (1 - this.height / this.tallest);
    this.age++;
    this.stress = vigour < 0.3 ? this.stress + 1 : 0;
  }
}

class Birch extends windSown(lightDemanding(Tree)) {
  get name() { return "birch"; }
  get tallest() { return 22; }
  get pace() { return 1.2; }
  get lifespan() { return 55; }
  get density() { return 0.3; }
  seedlingAt(place) { return new Birch(place); }
}

class Oak extends heavySeeded(lightDemanding(Tree)) {
  get name() { return "oak"; }
  get tallest() { return 32; }
  get pace() { return 0.7; }
  get lifespan() { return 400; }
  get crown() { return super.crown * 1.25; }
  seedlingAt(place) { return new Oak(place); }
}

class Beech extends heavySeeded(shadeBearing(Tree)) {
  get name() { return "beech"; }
  get tallest() { return 36; }
  get pace() { return 0.55; }
  get lifespan() { return 250; }
  get density() { return 0.8; }
  seedlingAt(place) { return new Beech(place); }
}

const cellOf = ({ x, y }) => Math.floor(x / cellSize) * 1000 + Math.floor(y / cellSize);
const isInside = ({ x, y }) => x >= 0 && x < extent && y >= 0 && y < extent;
const anywhere = () => ({ x: chance() * extent, y: chance() * extent });

function distance(a, b) {
  const dx = a.x - b.x;
  const dy = a.y - b.y;
  return Math.sqrt(dx * dx + dy * dy);
}

class Canopy {
  cells = new Map();

  constructor(trees) {
    for (const tree of trees) {
      const key = cellOf(tree.place);
      if (this.cells.has(key)) this.cells.get(key).push(tree);
      else this.cells.set(key, [tree]);
    }
  }
  forEachNear(spot, action) {
    const home = cellOf(spot);
    for (let dx = -1; dx <= 1; dx++) {
      for (let dy = -1; dy <= 1; dy++) this.cells.get(home + dx * 1000 + dy)?.forEach(action);
    }
  }
  lightAt(spot, level) {
    let light = 1;
    this.forEachNear(spot, (tree) => {
      if (tree.height > level && distance(tree.place, spot) < tree.crown) light *= 1 - tree.density;
    });
    return light;
  }
}

class Wood {
  trees = [];
  felled = 0;
  deaths = 0;

  constructor() {
    for (let i = 0; i < 25; i++) {
      this.trees.push(new Birch(anywhere()), new Oak(anywhere()), new Beech(anywhere()));
    }
  }
  passYear() {
    const canopy = new Canopy(this.trees);
    const lights = this.trees.map((tree) => canopy.lightAt(tree.place, tree.height));
    this.trees.forEach((tree, i) => tree.growIn(lights[i]));
    const next = this.trees.filter((tree) => !tree.isDead);
    this.deaths += this.trees.length - next.length;
    for (const tree of this.trees) {
      if (tree.isMature && chance() < tree.seedChance) {
        const spot = {
          x: tree.place.x + (2 * chance() - 1) * tree.seedRange,
          y: tree.place.y + (2 * chance() - 1) * tree.seedRange,
        };
        if (isInside(spot) && canopy.lightAt(spot, 0) > 0.15) next.push(tree.seedlingAt(spot));
      }
    }
    this.trees = next;
  }
  // The forester takes every fifth of the mature trees, beginning with the tallest.
  thin() {
    const standing = [];
    let seen = 0;
    for (const tree of this.trees.toSorted((a, b) => b.height - a.height)) {
      if (tree.isMature) seen++;
      if (tree.isMature && seen % 5 === 1) this.felled += tree.timber;
      else standing.push(tree);
    }
    this.trees = standing;
  }
}

const census = new Map([["beech", 0], ["birch", 0], ["oak", 0]]);
let harvest = 0;
let losses = 0;
let record = 0;
for (let round = 0; round < scale; round++) {
  const stand = new Wood();
  for (let year = 1; year <= 100; year++) {
    stand.passYear();
    if (year % 10 === 0) stand.thin();
  }
  harvest += stand.felled;
  losses += stand.deaths;
  for (const tree of stand.trees) {
    census.set(tree.name, census.get(tree.name) + 1);
    record = Math.max(record, tree.height);
  }
}
for (const [species, number] of census) console.log(`${species} ${number}`);
console.log(`timber ${harvest.toFixed(2)}, deaths ${losses}, tallest ${record.toFixed(2)}`);
