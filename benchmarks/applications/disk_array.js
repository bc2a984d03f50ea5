// Keeps files on an array of six data disks and two parity disks. Sectors rot and disks fail; a
// scrub finds the damage by checksum, and repairs up to two sectors of a stripe from the parity.

const scale = 90;

const dataDisks = 6;
const diskP = dataDisks;
const diskQ = dataDisks + 1;
const allDisks = dataDisks + 2;
const sectorSize = 256;

class DataLoss extends Error {}

let state = 1987;
function below(limit) {
  state ^= state << 13;
  state ^= state >>> 17;
  state ^= state << 5;
  return (state >>> 1) % limit;
}

// Arithmetic in the field of 256 elements, by tables of logarithms.
const powers = new Uint8Array(255);
const logarithms = new Uint8Array(256);
for (let exponent = 0, element = 1; exponent < 255; exponent++) {
  powers[exponent] = element;
  logarithms[element] = exponent;
  element *= 2;
  if (element > 255) element ^= 285;
}
const power = (exponent) => powers[exponent % 255];
const product = (a, b) => (a === 0 || b === 0 ? 0 : power(logarithms[a] + logarithms[b]));
const inverse = (a) => power(255 - logarithms[a]);
const weightOf = (disk) => power(disk + 1);

function checksumOf(sector) {
  let low = 1;
  let high = 0;
  for (let i = 0; i < sector.length; i++) {
    low = (low + sector[i]) % 65521;
    high = (high + low) % 65521;
  }
  return high * 65536 + low;
}

function mix(source, target) {
  for (let i = 0; i < sectorSize; i++) target[i] ^= source[i];
}

function mixTimes(source, factor, target) {
  for (let i = 0; i < sectorSize; i++) target[i] ^= product(source[i], factor);
}

const blank = () => new Uint8Array(sectorSize);

class Stripe {
  constructor(contents) {
    this.sectors = [...contents];
    this.sectors.push(this.plainParity([]), this.weightedParity([]));
    this.checksums = this.sectors.map(checksumOf);
  }
  plainParity(skipped) {
    const parity = blank();
    for (let disk = 0; disk < dataDisks; disk++) {
      if (!skipped.includes(disk)) mix(this.sectors[disk], parity);
    }
    return parity;
  }
  weightedParity(skipped) {
    const parity = blank();
    for (let disk = 0; disk < dataDisks; disk++) {
      if (!skipped.includes(disk)) mixTimes(this.sectors[disk], weightOf(disk), parity);
    }
    return parity;
  }
  damaged() {
    const bad = [];
    for (let disk = 0; disk < allDisks; disk++) {
      if (checksumOf(this.sectors[disk]) !== this.checksums[disk]) bad.push(disk);
    }
    return bad;
  }
  restoreFromP(disk) {
    const sector = this.plainParity([disk]);
    mix(this.sectors[diskP], sector);
    this.sectors[disk] = sector;
  }
  restoreFromQ(disk) {
    const rest = this.weightedParity([disk]);
    mix(this.sectors[diskQ], rest);
    const sector = blank();
    mixTimes(rest, inverse(weightOf(disk)), sector);
    this.sectors[disk] = sector;
  }
  restoreBoth(one, other) {
    const plain = this.plainParity([one, other]);
    mix(this.sectors[diskP], plain);
    const weighted = this.weightedParity([one, other]);
    mix(this.sectors[diskQ], weighted);
    mixTimes(plain, weightOf(other), weighted);
    const sector = blank();
    mixTimes(weighted, inverse(weightOf(one) ^ weightOf(other)), sector);
    mix(sector, plain);
    this.sectors[one] = sector;
    this.sectors[other] = plain;
  }
  // Returns the number of sectors that it repaired.
  scrub() {
    const bad = this.damaged();
    if (bad.length > 2) throw new DataLoss("beyond repair");
    const badData = bad.filter((disk) => disk < dataDisks);
    if (badData.length === 2) {
      this.restoreBoth(badData[0], badData[1]);
    } else if (badData.length === 1) {
      if (bad.includes(diskP)) this.restoreFromQ(badData[0]);
      else this.restoreFromP(badData[0]);
    }
    if (bad.includes(diskP)) this.sectors[diskP] = this.plainParity([]);
    if (bad.includes(diskQ)) this.sectors[diskQ] = this.weightedParity([]);
    return bad.length;
  }
}

function freshStripe() {
  return new Stripe(Array.from({ length: dataDisks }, () => {
    const sector = blank();
    for (let i = 0; i < sectorSize; i++) sector[i] = below(256);
    return sector;
  }));
}

let repaired = 0;
let stripesLost = 0;
let stillDamaged = 0;
let fingerprint = 0;
for (let round = 0; round < scale; round++) {
  const volume = Array.from({ length: 40 }, freshStripe);
  for (let month = 0; month < 6; month++) {
    for (let i = 0; i < 15; i++) {
      const rotten = volume[below(volume.length)].sectors[below(allDisks)];
      const offset = below(sectorSize);
      rotten[offset] ^= 1 << below(8);
    }
    if (below(2) === 0) {
      const failed = below(allDisks);
      for (const stripe of volume) stripe.sectors[failed].fill(0);
    }
    for (let n = 0; n < volume.length; n++) {
      try {
        repaired += volume[n].scrub();
      } catch (problem) {
        if (!(problem instanceof DataLoss)) throw problem;
        stripesLost++;
        volume[n] = freshStripe();
      }
    }
  }
  for (const stripe of volume) {
    stillDamaged += stripe.damaged().length;
    fingerprint = (fingerprint * 31 + checksumOf(stripe.sectors[diskQ])) % 1000000007;
  }
}
console.log(`sectors repaired ${repaired}, stripes lost ${stripesLost}`);
console.log(`sectors still damaged ${stillDamaged}`);
console.log(`fingerprint ${fingerprint}`);
