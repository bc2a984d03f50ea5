// The twin of mandelbrot.grace.
"use strict";
const harness = require("./harness");

function isInside(real, imaginary) {
  let x = 0;
  let y = 0;
  let turns = 0;
  while (turns < 60 && x * x + y * y <= 4) {
    const nextX = x * x - y * y + real;
    y = 2 * x * y + imaginary;
    x = nextX;
    turns++;
  }
  return turns === 60;
}

function render(width) {
  let checksum = 0;
  for (let row = 0; row < width; row++) {
    let bits = 0;
    for (let column = 0; column < width; column++) {
      bits <<= 1;
      if (isInside((2 * column) / width - 1.5, (2 * row) / width - 1)) bits |= 1;
      if ((column & 7) === 7) {
        checksum = harness.mix(checksum, bits ^ row);
        bits = 0;
      }
    }
  }
  return checksum;
}

harness.measure(render, { full: [560, 300254], small: [16, 441716] });
