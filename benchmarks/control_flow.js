// The twin of control_flow.grace. JavaScript has no non-local return, so it uses its built-in loops.
"use strict";
const harness = require("./harness");

function isAttacked(column, queens) {
  for (let row = 0; row < queens.length; row++) {
    const gap = Math.abs(queens[row] - column);
    if (gap === 0 || gap === queens.length - row) return true;
  }
  return false;
}

function solutionsExtending(queens, width) {
  if (queens.length === width) return 1;
  let count = 0;
  for (let column = 1; column <= width; column++) {
    if (!isAttacked(column, queens)) {
      queens.push(column);
      count += solutionsExtending(queens, width);
      queens.pop();
    }
  }
  return count;
}

function smallestFactorOf(odd) {
  const limit = Math.floor(Math.sqrt(odd));
  for (let divisor = 3; divisor <= limit; divisor += 2) {
    if (odd % divisor === 0) return divisor;
  }
  return odd;
}

function stepsToFallBelow(start) {
  let steps = 0;
  for (let n = start; n >= start; steps++) n = n % 2 === 0 ? n / 2 : 3 * n + 1;
  return steps;
}

function search(limit) {
  let checksum = solutionsExtending([], limit > 1000 ? 9 : 5);
  for (let odd = 3; odd <= limit; odd += 2) {
    checksum = harness.mix(checksum, smallestFactorOf(odd) + stepsToFallBelow(odd));
  }
  return checksum;
}

harness.measure(search, { full: [220000, 989969], small: [60, 871363] });
