// Spreads records over shards with an add-rotate-xor hash, whose state is three unsigned 32-bit words.

const scale = 140;

const plus = (x, y) => (x + y) >>> 0;
const xor = (x, y) => (x ^ y) >>> 0;
const rotate = (x, bits) => ((x << bits) | (x >>> (32 - bits))) >>> 0;

class Hasher {
  constructor(salt) {
    this.a = 3735928559;
    this.b = 2654435769;
    this.c = salt;
  }
  stir() {
    this.a = plus(this.a, this.b);
    this.c = rotate(xor(this.c, this.a), 16);
    this.b = plus(this.b, this.c);
    this.a = rotate(xor(this.a, this.b), 11);
    this.c = plus(this.c, this.a);
    this.b = rotate(xor(this.b, this.c), 7);
  }
  absorb(word) {
    this.a = xor(this.a, word);
    this.stir();
  }
  finish() {
    for (let i = 0; i < 2; i++) this.stir();
    return plus(xor(this.a, this.b), this.c);
  }
}

const loads = new Array(64).fill(0);
let latest = 0;
for (let record = 1; record <= scale * 10000; record++) {
  const hasher = new Hasher(latest);
  for (let field = 1; field <= 12; field++) hasher.absorb(plus(record * field, 4000000000));
  latest = hasher.finish();
  loads[latest % loads.length]++;
}
console.log(`last hash ${latest}, loads from ${Math.min(...loads)} to ${Math.max(...loads)}`);
