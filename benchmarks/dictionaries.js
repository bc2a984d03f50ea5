// The twin of dictionaries.grace.
"use strict";
const harness = require("./harness");

function vocabularyOf(count) {
  const stems = ["tree", "leaf", "root", "bark", "seed", "twig", "moss"];
  const words = [];
  for (let n = 1; n <= count; n++) words.push(`${stems[n % 7]}${n}`);
  return words;
}

function indexWords(count, random) {
  const vocabulary = vocabularyOf(Math.ceil(count / 20));
  const frequencies = new Map();
  const pages = new Map();
  for (let position = 1; position <= count; position++) {
    const word = random.pick(vocabulary);
    frequencies.set(word, (frequencies.get(word) ?? 0) + 1);
    if (!pages.has(word)) pages.set(word, new Set());
    pages.get(word).add(position % 23);
  }
  let total = 0;
  for (const [word, frequency] of frequencies) total += word.length * frequency * pages.get(word).size;
  return total;
}

function cacheHitsIn(count, random) {
  const cache = new Map();
  let hits = 0;
  for (let time = 1; time <= count; time++) {
    const address = random.below(5000) * 8;
    if (cache.has(address)) {
      hits += (time - cache.get(address)) % 7;
      cache.delete(address);
    } else {
      cache.set(address, time);
    }
  }
  return hits + cache.size;
}

function tabulate(count) {
  const random = new harness.Random(29);
  return indexWords(count, random) + cacheHitsIn(count * 2, random);
}

harness.measure(tabulate, { full: [100000, 10903496], small: [100, 7885] });
