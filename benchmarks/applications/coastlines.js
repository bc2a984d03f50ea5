// Draws ragged islands, generalises their coasts for maps at three scales, and measures what each
// map loses: length of shore, area, and villages that end up in the sea.

const scale = 270;

let seed = 1569;
function spread(reach) {
  seed = (seed * 16807) % 2147483647;
  return reach * ((2 * seed) / 2147483647 - 1);
}

class Point {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }
  plus(other) { return new Point(this.x + other.x, this.y + other.y); }
  minus(other) { return new Point(this.x - other.x, this.y - other.y); }
  times(factor) { return new Point(this.x * factor, this.y * factor); }
  dot(other) { return this.x * other.x + this.y * other.y; }
  cross(other) { return this.x * other.y - this.y * other.x; }
  distanceTo(other) {
    const dx = this.x - other.x;
    const dy = this.y - other.y;
    return Math.sqrt(dx * dx + dy * dy);
  }
}

// A coast is a closed ring: its last point is the same as its first.
function forEachEdge(coast, action) {
  for (let i = 1; i < coast.length; i++) action(coast[i - 1], coast[i]);
}

function roughen(coast) {
  const result = [coast[0]];
  forEachEdge(coast, (start, end) => {
    const along = end.minus(start);
    const sideways = new Point(-along.y, along.x);
    result.push(start.plus(end).times(0.5).plus(sideways.times(spread(0.28))));
    result.push(end);
  });
  return result;
}

function island() {
  const corners = [[100, 0], [50, 87], [-50, 87], [-100, 0], [-50, -87], [50, -87]];
  let coast = corners.map(([x, y]) => new Point(x + spread(20), y + spread(20)));
  coast.push(coast[0]);
  for (let i = 0; i < 8; i++) coast = roughen(coast);
  return coast;
}

function distanceToEdge(p, start, end) {
  const along = end.minus(start);
  const squared = along.dot(along);
  if (squared === 0) return p.distanceTo(start);
  const share = Math.max(0, Math.min(1, p.minus(start).dot(along) / squared));
  return p.distanceTo(start.plus(along.times(share)));
}

// The method of Douglas and Peucker: keep the point that strays furthest, and look at each side.
function simplify(coast, tolerance) {
  const kept = [coast[0]];
  keep(coast, 0, coast.length - 1, tolerance, kept);
  return kept;
}

function keep(coast, low, high, tolerance, kept) {
  let furthest = low;
  let greatest = 0;
  for (let i = low + 1; i < high; i++) {
    const distance = distanceToEdge(coast[i], coast[low], coast[high]);
    if (distance > greatest) {
      furthest = i;
      greatest = distance;
    }
  }
  if (greatest > tolerance) {
    keep(coast, low, furthest, tolerance, kept);
    keep(coast, furthest, high, tolerance, kept);
  } else {
    kept.push(coast[high]);
  }
}

// Cuts every corner off, so that the line looks drawn by hand.
function soften(coast) {
  const result = [];
  forEachEdge(coast, (start, end) => {
    result.push(start.times(0.75).plus(end.times(0.25)));
    result.push(start.times(0.25).plus(end.times(0.75)));
  });
  result.push(result[0]);
  return result;
}

function shoreOf(coast) {
  let total = 0;
  forEachEdge(coast, (start, end) => { total += start.distanceTo(end); });
  return total;
}

function areaOf(coast) {
  let twice = 0;
  forEachEdge(coast, (start, end) => { twice += start.cross(end); });
  return Math.abs(twice) / 2;
}

function surrounds(ring, p) {
  let inside = false;
  forEachEdge(ring, (start, end) => {
    if (start.y > p.y !== end.y > p.y) {
      const crossing = start.x + ((p.y - start.y) / (end.y - start.y)) * (end.x - start.x);
      if (p.x < crossing) inside = !inside;
    }
  });
  return inside;
}

function sheetsCovering(coast) {
  const sheets = new Set();
  for (const p of coast) sheets.add(`${Math.floor(p.x / 5)},${Math.floor(p.y / 5)}`);
  return sheets.size;
}

class Edition {
  points = 0;
  shoreKept = 0;
  areaError = 0;
  drowned = 0;

  constructor(title, tolerance) {
    this.title = title;
    this.tolerance = tolerance;
  }
  draw(survey, villages) {
    const drawn = soften(simplify(survey, this.tolerance));
    this.points += drawn.length;
    this.shoreKept += shoreOf(drawn) / shoreOf(survey);
    this.areaError += Math.abs(areaOf(drawn) - areaOf(survey));
    for (const village of villages) if (!surrounds(drawn, village)) this.drowned++;
  }
  toString() {
    const shore = ((100 * this.shoreKept) / scale).toFixed(2);
    const area = (this.areaError / scale).toFixed(2);
    return `${this.title}: ${this.points} points, ${shore}% of the shore, ` +
      `area out by ${area}, ${this.drowned} drowned`;
  }
}

const editions = [new Edition("walking", 0.2), new Edition("road", 1), new Edition("atlas", 5)];
let villageCount = 0;
let sheetCount = 0;
for (let round = 0; round < scale; round++) {
  const outline = island();
  const sites = Array.from(
    { length: 30 }, (_, n) => outline[n * 50 + 49].plus(new Point(spread(3), spread(3))));
  const settled = sites.filter((site) => surrounds(outline, site));
  villageCount += settled.length;
  sheetCount += sheetsCovering(outline);
  for (const edition of editions) edition.draw(outline, settled);
}
console.log(`${scale} islands, ${villageCount} villages, ${sheetCount} survey sheets`);
for (const edition of editions) console.log(String(edition));
