// Harmonises hymn tunes in four parts: lists every voicing of the chords that fit each note, and
// finds the path through them that breaks the rules of voice leading least. Pitches are MIDI's.

const scale = 65;

let seed = 1685;
function pick(choices) {
  seed = (seed * 69069 + 1) % 4294967296;
  return choices[Math.floor(seed / 65536) % choices.length];
}

const majorScale = [0, 2, 4, 5, 7, 9, 11];
const numerals = ["I", "ii", "iii", "IV", "V", "vi"];
const successors = new Map([
  ["I", new Set(["I", "ii", "iii", "IV", "V", "vi"])],
  ["ii", new Set(["V"])],
  ["iii", new Set(["IV", "vi"])],
  ["IV", new Set(["I", "ii", "V"])],
  ["V", new Set(["I", "vi"])],
  ["vi", new Set(["ii", "IV", "V"])],
]);

const pitchOf = (degree, key) => key + 12 * Math.floor(degree / 7) + majorScale[degree % 7];

class Triad {
  constructor(degree, key) {
    this.numeral = numerals[degree];
    this.tones = [0, 2, 4].map((step) => pitchOf(degree + step, key) % 12);
  }
  has(pitch) { return this.tones.includes(pitch % 12); }
  within(low, high) {
    const pitches = [];
    for (let pitch = low; pitch <= high; pitch++) if (this.has(pitch)) pitches.push(pitch);
    return pitches;
  }
}

class Voicing {
  constructor(parts, chord) {
    this.parts = parts;
    this.chord = chord;
    switch (chord.tones.indexOf(parts[0] % 12)) {
      case 0: this.awkwardness = 0; break;
      case 1: this.awkwardness = 2; break;
      case 2: this.awkwardness = 7; break;
    }
  }
}

function voicingsOf(chord, soprano) {
  const found = [];
  for (const alto of chord.within(soprano - 12, soprano - 1)) {
    for (const tenor of chord.within(Math.max(48, alto - 12), alto - 1)) {
      for (const bass of chord.within(40, Math.min(60, tenor))) {
        const parts = [bass, tenor, alto, soprano];
        const sounded = new Set(parts.map((pitch) => pitch % 12));
        if (sounded.size === 3) found.push(new Voicing(parts, chord));
      }
    }
  }
  return found;
}

function parallels(before, after) {
  let count = 0;
  for (let low = 0; low < 3; low++) {
    for (let high = low + 1; high < 4; high++) {
      const was = (before[high] - before[low]) % 12;
      const now = (after[high] - after[low]) % 12;
      if (was === now && (now === 0 || now === 7) && before[low] !== after[low]) count++;
    }
  }
  return count;
}

function motion(before, after) {
  let total = 0;
  for (let part = 0; part < before.length; part++) {
    const leap = Math.abs(after[part] - before[part]);
    total += leap === 6 || leap > 7 ? leap * 2 : leap;
  }
  return total;
}

const rules = [
  (a, b) => motion(a.parts, b.parts),
  (a, b) => 30 * parallels(a.parts, b.parts),
  (a, b) => (successors.get(a.chord.numeral).has(b.chord.numeral) ? 0 : 15),
  (a, b) => (a.chord.numeral === b.chord.numeral ? 6 : 0),
  (a, b) => {
    const bassMove = b.parts[0] - a.parts[0];
    const tuneMove = b.parts.at(-1) - a.parts.at(-1);
    return bassMove * tuneMove > 0 ? 3 : 0;
  },
];

function cheapestWayTo(next, paths) {
  let best = paths[0];
  let lowest = Infinity;
  for (const each of paths) {
    const previous = each.voicings.at(-1);
    const cost = rules.reduce((sum, rule) => sum + rule(previous, next), each.cost);
    if (cost < lowest) {
      best = each;
      lowest = cost;
    }
  }
  return { voicings: [...best.voicings, next], cost: lowest + next.awkwardness };
}

function harmonise(tune, key) {
  const chords = numerals.map((_, degree) => new Triad(degree, key));
  let paths = [];
  for (const note of tune) {
    const options = chords
      .filter((chord) => chord.has(note))
      .flatMap((chord) => voicingsOf(chord, note));
    paths = options.map((option) => (paths.length === 0
      ? { voicings: [option], cost: option.awkwardness }
      : cheapestWayTo(option, paths)));
  }
  return paths.sort((a, b) => a.cost - b.cost)[0];
}

function tuneIn(key) {
  let degree = pick([0, 2, 4]);
  return Array.from({ length: 32 }, () => {
    degree = Math.max(0, Math.min(8, degree + pick([-2, -1, -1, -1, 0, 1, 1, 1, 2])));
    return pitchOf(degree, key);
  });
}

const usage = new Map(numerals.map((numeral) => [numeral, 0]));
let totalPenalty = 0;
let lastBassLine = "";
for (let round = 0; round < scale; round++) {
  const key = pick([62, 63, 64, 65, 67]);
  const setting = harmonise(tuneIn(key), key);
  totalPenalty += setting.cost;
  lastBassLine = "";
  for (const each of setting.voicings) {
    usage.set(each.chord.numeral, usage.get(each.chord.numeral) + 1);
    lastBassLine += ` ${each.parts[0]}`;
  }
}
console.log(`tunes ${scale}, penalty ${totalPenalty}`);
for (const [numeral, count] of usage) console.log(`${numeral} ${count}`);
console.log(`last bass line${lastBassLine}`);
