// Protects the text of two-dimensional barcodes with Reed-Solomon codes over GF(256), scratches
// them, and repairs them by the methods of Berlekamp-Massey, Chien and Forney.

const scale = 420;

class Unreadable extends Error {}

let state = 1960;
function below(limit) {
  state ^= state << 13;
  state ^= state >>> 17;
  state ^= state << 5;
  return (state >>> 1) % limit;
}

const powers = new Uint8Array(510);
const logarithms = new Uint8Array(256);
for (let exponent = 0, element = 1; exponent < 255; exponent++) {
  powers[exponent] = powers[exponent + 255] = element;
  logarithms[element] = exponent;
  element *= 2;
  if (element > 255) element ^= 285;
}

const product = (a, b) => (a === 0 || b === 0 ? 0 : powers[logarithms[a] + logarithms[b]]);
const inverse = (a) => powers[255 - logarithms[a]];

// A polynomial is an array of coefficients, with the constant first.
function evaluate(polynomial, x) {
  let value = 0;
  for (let i = polynomial.length - 1; i >= 0; i--) value = product(value, x) ^ polynomial[i];
  return value;
}

function addInto(target, source, factor, places) {
  while (target.length < source.length + places) target.push(0);
  for (let i = 0; i < source.length; i++) target[i + places] ^= product(source[i], factor);
}

function multiply(p, q) {
  const result = [];
  for (let i = 0; i < q.length; i++) addInto(result, p, q[i], i);
  return result;
}

const checkBytes = 22;
let generator = [1];
for (let i = 0; i < checkBytes; i++) generator = multiply(generator, [powers[i], 1]);

function encode(text) {
  const word = new Array(checkBytes).fill(0);
  for (let i = 0; i < text.length; i++) word.push(text.charCodeAt(i));
  const remainder = word.slice();
  for (let i = text.length - 1; i >= 0; i--) {
    addInto(remainder, generator, remainder[i + checkBytes], i);
  }
  for (let i = 0; i < checkBytes; i++) word[i] = remainder[i];
  return word;
}

function locatorFor(syndromes) {
  const locator = [1];
  let earlier = [1];
  let earlierGap = 1;
  let errors = 0;
  let shift = 1;
  for (let n = 0; n < checkBytes; n++) {
    let gap = syndromes[n];
    for (let i = 1; i <= errors && i < locator.length; i++) {
      gap ^= product(locator[i], syndromes[n - i]);
    }
    if (gap !== 0) {
      const before = locator.slice();
      addInto(locator, earlier, product(gap, inverse(earlierGap)), shift);
      if (2 * errors <= n) {
        errors = n + 1 - errors;
        earlier = before;
        earlierGap = gap;
        shift = 0;
      }
    }
    shift++;
  }
  while (locator.at(-1) === 0) locator.pop();
  return locator;
}

// Returns the number of bytes that it changed.
function repair(word) {
  const syndromes = [];
  for (let i = 0; i < checkBytes; i++) syndromes.push(evaluate(word, powers[i]));
  if (syndromes.every((each) => each === 0)) return 0;
  const locator = locatorFor(syndromes);
  const places = [];
  for (let place = 0; place < word.length; place++) {
    if (evaluate(locator, powers[255 - place]) === 0) places.push(place);
  }
  if (places.length !== locator.length - 1) throw new Unreadable("too many errors");
  const evaluator = multiply(syndromes, locator).slice(0, checkBytes);
  const derivative = locator.slice(1).map((each, i) => (i % 2 === 0 ? each : 0));
  for (const place of places) {
    const root = powers[255 - place];
    const ratio = product(evaluate(evaluator, root), inverse(evaluate(derivative, root)));
    word[place] ^= product(powers[place], ratio);
  }
  return places.length;
}

let restored = 0;
let unreadable = 0;
let bytesRepaired = 0;
let checksum = 0;
for (let label = 0; label < scale * 100; label++) {
  const original = encode(`(01)${below(1000000000)}(10)LOT-${below(10000)}(21)${below(100000000)}`);
  checksum = (checksum * 257 + original[0]) % 1000000007;
  const scanned = original.slice();
  for (let scratches = below(14); scratches > 0; scratches--) {
    const place = below(scanned.length);
    scanned[place] = below(256);
  }
  try {
    bytesRepaired += repair(scanned);
    if (scanned.every((byte, i) => byte === original[i])) restored++;
  } catch (problem) {
    if (!(problem instanceof Unreadable)) throw problem;
    unreadable++;
  }
}
console.log(`labels ${scale * 100}, restored ${restored}, unreadable ${unreadable}`);
console.log(`bytes repaired ${bytesRepaired}, checksum ${checksum}`);
