// The twin of harness.grace.
"use strict";

function measure(work, { full, small }) {
  const isSmall = process.argv.includes("small");
  const reportsTimes = process.argv.includes("curve");
  const [size, expected] = isSmall ? small : full;
  let result;
  for (let iteration = 1; iteration <= (isSmall ? 2 : 20); iteration++) {
    const start = process.hrtime.bigint();
    result = work(size);
    if (reportsTimes) {
      console.error(`iteration ${iteration}: ${(process.hrtime.bigint() - start) / 1000n} us`);
    }
    if (result !== expected) throw new Error(`expected ${expected}, got ${result}`);
  }
  console.log(String(result));
}

class Random {
  constructor(seed) {
    this.state = seed;
  }
  below(limit) {
    this.state = (this.state * 75) % 65537;
    return this.state % limit;
  }
  pick(choices) {
    return choices[this.below(choices.length)];
  }
}

const mix = (checksum, value) => (checksum * 31 + value) % 1000003;

module.exports = { measure, Random, mix };
