// Prices the cargo of a ship by matching each item against twelve types.

const scale = 300;

class Crate { constructor(n) { this.kilos = n; } }
class Barrel { constructor(n) { this.litres = n; } }
class Bale { constructor(n) { this.fleeces = n; } }
class Log { constructor(n) { this.metres = n; } }
class Car { constructor(n) { this.seats = n; } }
class Horse { constructor(n) { this.hands = n; } }
class Piano { constructor(n) { this.octaves = n; } }
class Letter { constructor(n) { this.pages = n; } }
class Painting { constructor(n) { this.worth = n; } }
class Cable { constructor(n) { this.coils = n; } }
class Sack { constructor(n) { this.bushels = n; } }
class Engine { constructor(n) { this.cylinders = n; } }

function chargeFor(item, rate) {
  if (item instanceof Crate) return item.kilos * 2;
  if (item instanceof Barrel) return item.litres * rate + 15;
  if (item instanceof Bale) return item.fleeces * 3 + 4;
  if (item instanceof Log) return item.metres * 9;
  if (item instanceof Car) return item.seats * 20 + 300;
  if (item instanceof Horse) return item.hands * 5 + 120;
  if (item instanceof Piano) return item.octaves * 40;
  if (item instanceof Letter) return Math.min(item.pages, 8);
  if (item instanceof Painting) return Math.max(item.worth, 25);
  if (item instanceof Cable) return item.coils * 6 + 1;
  if (item instanceof Sack) return item.bushels * rate + 2;
  if (item instanceof Engine) return item.cylinders * 35;
  throw new TypeError("unknown cargo");
}

const kinds = [Crate, Barrel, Bale, Log, Car, Horse, Piano, Letter, Painting, Cable, Sack, Engine];
let seed = 1912;
const cargo = [];
for (let i = 0; i < 5000; i++) {
  seed = (seed * 16807) % 2147483647;
  cargo.push(new kinds[seed % 12]((seed % 37) + 1));
}

let takings = 0;
for (let voyage = 1; voyage <= scale * 10; voyage++) {
  const rate = (voyage % 5) + 1;
  for (const item of cargo) takings += chargeFor(item, rate);
}
console.log(`${cargo.length} items earned ${takings}`);
