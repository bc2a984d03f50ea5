// The twin of globals.grace.
"use strict";
const harness = require("./harness");

let seed = 0;
let position = 0;
let furthest = 0;
let returns = 0;
let step = 0;
let x = 0;
let area = 0;

function script(steps) {
  seed = 1;
  position = 0;
  furthest = 0;
  returns = 0;
  step = 0;
  while (step < steps) {
    seed = (seed * 1103 + 12347) % 1048573;
    if (seed % 100 < 50) position++;
    else position--;
    if (position === 0) returns++;
    if (Math.abs(position) > furthest) furthest = Math.abs(position);
    step++;
  }

  area = 0;
  for (let slice = 1; slice <= steps; slice++) {
    x = (slice - 0.5) / steps;
    area += 4 / (1 + x * x);
  }
  return Math.floor((area / steps) * 1e6) + furthest + returns;
}

harness.measure(script, { full: [1100000, 3143746], small: [300, 3141619] });
