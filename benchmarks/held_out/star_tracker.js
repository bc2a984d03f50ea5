// Works out where a telescope is pointing from the stars in its picture. Triangles of bright stars
// are looked up by shape in an index of the catalogue, and each candidate is tested on the rest.

const scale = 2100;

const skyWidth = 100;
const fieldRadius = 7;

let seed = 1609;
function chance() {
  seed = (seed * 69621) % 2147483647;
  return seed / 2147483647;
}

class Point {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }
  plus(other) { return new Point(this.x + other.x, this.y + other.y); }
  minus(other) { return new Point(this.x - other.x, this.y - other.y); }
  times(factor) { return new Point(this.x * factor, this.y * factor); }
  over(divisor) { return new Point(this.x / divisor, this.y / divisor); }
  dot(other) { return this.x * other.x + this.y * other.y; }
  norm() { return this.over(Math.sqrt(this.dot(this))); }
  distanceTo(other) {
    const dx = this.x - other.x;
    const dy = this.y - other.y;
    return Math.sqrt(dx * dx + dy * dy);
  }
}

// Points serve as complex numbers, so that one product both turns and magnifies.
const product = (a, b) => new Point(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
const quotient = (a, b) => product(a, new Point(b.x, -b.y)).over(b.dot(b));

const cellOf = coordinate => Math.floor(coordinate / fieldRadius);
const keyOf = (column, row) => column * 65536 + row;

function file(item, key, table) {
  if (!table.has(key)) table.set(key, []);
  table.get(key).push(item);
}

const catalogue = Array.from({ length: 900 }, () => (
  { position: new Point(skyWidth * chance(), skyWidth * chance()), brightness: chance() }));
const cells = new Map();
for (const each of catalogue) {
  file(each, keyOf(cellOf(each.position.x), cellOf(each.position.y)), cells);
}

function starsWithin(radius, spot) {
  const found = [];
  const lastColumn = cellOf(spot.x + radius);
  const firstRow = cellOf(spot.y - radius);
  const lastRow = cellOf(spot.y + radius);
  for (let column = cellOf(spot.x - radius); column <= lastColumn; column++) {
    for (let row = firstRow; row <= lastRow; row++) {
      for (const each of cells.get(keyOf(column, row)) ?? []) {
        if (each.position.distanceTo(spot) < radius) found.push(each);
      }
    }
  }
  return found;
}

function brightest(count, stars) {
  const ranked = stars.toSorted((a, b) => b.brightness - a.brightness);
  return ranked.slice(0, count).map(each => each.position);
}

// The corners are ordered by the opposite side, and the shape is the two ratios to the longest.
class Triangle {
  constructor(a, b, c) {
    const sides = [
      { corner: a, length: b.distanceTo(c) },
      { corner: b, length: a.distanceTo(c) },
      { corner: c, length: a.distanceTo(b) },
    ];
    sides.sort((one, other) => one.length - other.length);
    this.from = sides[0].corner;
    this.to = sides[1].corner;
    this.shape = keyOf(
      Math.floor(150 * sides[0].length / sides[2].length),
      Math.floor(150 * sides[1].length / sides[2].length));
  }
}

function* trianglesOf(spots) {
  for (let i = 0; i < spots.length; i++) {
    for (let j = i + 1; j < spots.length; j++) {
      for (let k = j + 1; k < spots.length; k++) yield new Triangle(spots[i], spots[j], spots[k]);
    }
  }
}

const index = new Map();
for (let column = 0; column <= 20; column++) {
  for (let row = 0; row <= 20; row++) {
    const patch = starsWithin(fieldRadius, new Point(column, row).times(5));
    for (const each of trianglesOf(brightest(5, patch))) file(each, each.shape, index);
  }
}

// A picture loses some stars, blurs the rest, and has one speck that is no star at all.
function pictureOf(centre, turn) {
  const picture = [];
  for (const each of starsWithin(fieldRadius, centre)) {
    if (chance() > 0.1) {
      const blur = new Point(chance() - 0.5, chance() - 0.5);
      const position = product(each.position.minus(centre), turn).plus(blur);
      picture.push({ position, brightness: each.brightness + 0.1 * chance() });
    }
  }
  const speck = new Point(400 * chance() - 200, 400 * chance() - 200);
  picture.push({ position: speck, brightness: chance() });
  return picture;
}

let candidates = 0;

function solve(picture) {
  for (const seen of trianglesOf(brightest(6, picture))) {
    for (const known of index.get(seen.shape) ?? []) {
      candidates++;
      const turn = quotient(known.to.minus(known.from), seen.to.minus(seen.from));
      const centre = known.from.minus(product(seen.from, turn));
      const hits = picture.reduce((count, each) => {
        const near = starsWithin(0.1, centre.plus(product(each.position, turn)));
        return near.length === 0 ? count : count + 1;
      }, 0);
      if (hits >= 5 && hits > 0.6 * picture.length) return centre;
    }
  }
  return null;
}

const misses = [];
let lost = 0;

function observe() {
  const centre = new Point(10 + 80 * chance(), 10 + 80 * chance());
  const turn = new Point(chance() - 0.5, chance() - 0.5).norm().times(40 + 20 * chance());
  const answer = solve(pictureOf(centre, turn));
  if (answer === null) lost++;
  else misses.push(answer.distanceTo(centre));
}

for (let i = 0; i < 20 * scale; i++) observe();
misses.sort((a, b) => a - b);
console.log(`${index.size} shapes in the index, ${candidates} candidates tested`);
console.log(`${misses.length} pictures solved, ${lost} lost`);
console.log(`median miss ${(3600 * misses[Math.ceil(misses.length / 2) - 1]).toFixed(1)} seconds`);
console.log(`worst miss ${(3600 * misses.at(-1)).toFixed(1)} seconds`);
