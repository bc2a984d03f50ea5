// The twin of lists.grace.
"use strict";
const harness = require("./harness");

function countPrimesTo(limit) {
  const isPrime = new Array(limit + 1).fill(true);
  let count = 0;
  for (let n = 2; n <= limit; n++) {
    if (isPrime[n]) {
      count++;
      for (let multiple = n + n; multiple <= limit; multiple += n) isPrime[multiple] = false;
    }
  }
  return count;
}

function quicksort(items, low, high) {
  if (low >= high) return;
  const pivot = items[(low + high) >> 1];
  let i = low;
  let j = high;
  while (i <= j) {
    while (items[i] < pivot) i++;
    while (items[j] > pivot) j--;
    if (i <= j) {
      const saved = items[i];
      items[i++] = items[j];
      items[j--] = saved;
    }
  }
  quicksort(items, low, j);
  quicksort(items, i, high);
}

function commonLength(left, right) {
  const table = [];
  for (let i = 0; i <= left.length; i++) table.push(new Array(right.length + 1).fill(0));
  for (let i = 0; i < left.length; i++) {
    const above = table[i];
    const row = table[i + 1];
    for (let j = 0; j < right.length; j++) {
      row[j + 1] = left[i] === right[j] ? above[j] + 1 : Math.max(row[j], above[j + 1]);
    }
  }
  return table[left.length][right.length];
}

function numbers(count, limit, random) {
  const result = [];
  for (let i = 0; i < count; i++) result.push(random.below(limit));
  return result;
}

function exercise(scale) {
  const random = new harness.Random(7);
  const items = numbers(scale * 100, 50000, random);
  quicksort(items, 0, items.length - 1);
  const order = items.reduce((checksum, each) => harness.mix(checksum, each), 0);
  const common = commonLength(numbers(scale, 4, random), numbers(scale, 4, random));
  return order + common + countPrimesTo(scale * 500);
}

harness.measure(exercise, { full: [1000, 530192], small: [3, 596017] });
