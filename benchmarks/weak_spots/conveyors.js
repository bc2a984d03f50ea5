// Passes parcels along conveyor belts, using generic classes and methods that annotate with their type parameters.

const scale = 190;

class Labelled {
  constructor(label, contents) {
    this.label = label;
    this.contents = contents;
  }
}

// Each item that goes on at one end pushes the oldest off at the other.
class Belt {
  constructor(length, filler) {
    this.slots = new Array(length).fill(filler);
    this.position = 0;
  }
  exchange(item) {
    const oldest = this.slots[this.position];
    this.slots[this.position] = item;
    this.position = (this.position + 1) % this.slots.length;
    return oldest;
  }
}

const choose = (condition, one, other) => (condition ? one : other);

const towns = ["Ayr", "Bath", "Crewe", "Durham", "Ely"];
let heaviest = new Labelled("nowhere", 0);
const addresses = new Belt(7, "nowhere");
const weights = new Belt(11, 0);
const parcels = new Belt(64, heaviest);
let letters = 0;
for (let serial = 1; serial <= scale * 100000; serial++) {
  const town = addresses.exchange(towns[serial % 5]);
  const grams = weights.exchange((serial * 17) % 30011);
  const arrived = parcels.exchange(new Labelled(town, grams));
  heaviest = choose(arrived.contents > heaviest.contents, arrived, heaviest);
  letters += choose(arrived.contents < 100, 1, 0);
}
console.log(`${letters} letters, and ${heaviest.contents} grams for ${heaviest.label}`);
