// Lays out a glazier's orders on stock sheets with edge-to-edge cuts. Each layout is an immutable
// tree of cuts, and the orders are tried in several sequences to find the one that wastes least.

const scale = 500;

let seed = 1959;
function roll(sides) {
  seed = (seed * 48271) % 2147483647;
  return 1 + (seed % sides);
}

// Sizes are in millimetres.
const stock = { x: 3210, y: 2250 };

const areaOf = extent => extent.x * extent.y;
const turned = extent => ({ x: extent.y, y: extent.x });

class Pane {
  constructor(extent, hasPattern) {
    this.extent = extent;
    this.hasPattern = hasPattern;
  }
  orientations() { return this.hasPattern ? [this.extent] : [this.extent, turned(this.extent)]; }
}

class Blank {
  constructor(extent) { this.extent = extent; }
  // How closely the piece fits: the narrower of the two strips that it would leave.
  slackFor(piece) {
    const spareX = this.extent.x - piece.x;
    const spareY = this.extent.y - piece.y;
    return spareX < 0 || spareY < 0 ? Infinity : Math.min(spareX, spareY);
  }
  with(piece) {
    const { x, y } = this.extent;
    const spareX = x - piece.x;
    const spareY = y - piece.y;
    if (spareX > spareY) {
      const strip = new Cut(piece.x, finished, new Blank({ x: piece.x, y: spareY }));
      return new Cut(y, strip, new Blank({ x: spareX, y }));
    }
    const strip = new Cut(piece.y, finished, new Blank({ x: spareX, y: piece.y }));
    return new Cut(x, strip, new Blank({ x, y: spareY }));
  }
  scoring() { return 0; }
  forEachOffcut(action) { action(this.extent); }
}

const finished = {
  slackFor(piece) { return Infinity; },
  scoring() { return 0; },
  forEachOffcut(action) {},
};

class Cut {
  constructor(length, near, far) {
    this.length = length;
    this.near = near;
    this.far = far;
  }
  slackFor(piece) { return Math.min(this.near.slackFor(piece), this.far.slackFor(piece)); }
  with(piece) {
    return this.near.slackFor(piece) <= this.far.slackFor(piece)
      ? new Cut(this.length, this.near.with(piece), this.far)
      : new Cut(this.length, this.near, this.far.with(piece));
  }
  scoring() { return this.length + this.near.scoring() + this.far.scoring(); }
  forEachOffcut(action) {
    this.near.forEachOffcut(action);
    this.far.forEachOffcut(action);
  }
}

function layOut(panes) {
  const sheets = [];
  for (const pane of panes) {
    let tightest = Infinity;
    let chosen = -1;
    let piece = pane.extent;
    for (const way of pane.orientations()) {
      for (let index = 0; index < sheets.length; index++) {
        const slack = sheets[index].slackFor(way);
        if (slack < tightest) {
          tightest = slack;
          chosen = index;
          piece = way;
        }
      }
    }
    if (chosen < 0) sheets.push(new Blank(stock).with(piece));
    else sheets[chosen] = sheets[chosen].with(piece);
  }
  return sheets;
}

// An offcut goes back on the rack if it is at least half a metre each way.
function scrapIn(sheets) {
  let scrap = 0;
  for (const sheet of sheets) {
    sheet.forEachOffcut(rest => {
      if (Math.min(rest.x, rest.y) < 500) scrap += areaOf(rest);
    });
  }
  return scrap;
}

function randomOrders() {
  const panes = [];
  for (let i = 0; i < 30; i++) {
    const x = 200 + 5 * roll(280);
    const y = 200 + 5 * roll(220);
    const ordered = new Pane({ x, y }, roll(6) === 1);
    for (let copies = roll(4); copies > 0; copies--) panes.push(ordered);
  }
  return panes;
}

const measures = [
  ["area", extent => areaOf(extent)],
  ["longer side", extent => Math.max(extent.x, extent.y)],
  ["shorter side", extent => Math.min(extent.x, extent.y)],
  ["diagonal", extent => extent.x * extent.x + extent.y * extent.y],
  ["width", extent => extent.x],
];

const wins = new Map(measures.map(([name]) => [name, 0]));
let sheetsUsed = 0;
let glassSold = 0;
let scrapped = 0;
let scored = 0;
for (let round = 0; round < scale; round++) {
  const orders = randomOrders();
  const plans = measures.map(([name, measure]) => {
    const sheets = layOut(orders.toSorted((a, b) => measure(b.extent) - measure(a.extent)));
    return { name, sheets, scrap: scrapIn(sheets) };
  });
  const best = plans.sort((a, b) => a.sheets.length - b.sheets.length || a.scrap - b.scrap)[0];
  wins.set(best.name, wins.get(best.name) + 1);
  sheetsUsed += best.sheets.length;
  scrapped += best.scrap;
  glassSold = orders.reduce((sum, each) => sum + areaOf(each.extent), glassSold);
  scored = best.sheets.reduce((sum, each) => sum + each.scoring(), scored);
}
const bought = sheetsUsed * areaOf(stock);
console.log(`${sheetsUsed} sheets, ${Math.round(scored / 1000)} m of cuts`);
console.log(`sold ${(100 * glassSold / bought).toFixed(2)}%`);
console.log(`scrapped ${(100 * scrapped / bought).toFixed(2)}%`);
for (const [name, count] of wins) console.log(`by ${name}: best ${count} times`);
