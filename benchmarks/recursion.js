// The twin of recursion.grace.
"use strict";
const harness = require("./harness");

function fibonacci(n) {
  return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

function takeuchi(x, y, z) {
  if (y >= x) return z;
  return takeuchi(takeuchi(x - 1, y, z), takeuchi(y - 1, z, x), takeuchi(z - 1, x, y));
}

function female(n) {
  return n === 0 ? 1 : n - male(female(n - 1));
}

function male(n) {
  return n === 0 ? 0 : n - female(male(n - 1));
}

function recurse(n) {
  return fibonacci(n) + takeuchi(n - 8, 14, 7) + female(n * 2);
}

harness.measure(recurse, { full: [32, 2178357], small: [10, 75] });
