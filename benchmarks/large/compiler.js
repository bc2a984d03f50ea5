// A large benchmark: compiles generated programs in a small language, and prints a summary.
// The first argument, if there is one, is the number of programs. compiler.grace is its twin.

"use strict";

const driving = require("./compiler/driver.js");
const generator = require("./compiler/generator.js");

const scale = 140;

const programCount = process.argv.length > 2 ? Number(process.argv[2]) : scale;
const compiler = new driving.Driver();

for (let seed = 1; seed <= programCount; seed++) {
  const isFaulty = seed % 8 === 0;
  compiler.compile(new generator.ProgramMaker(seed, isFaulty).generate());
}
compiler.printSummary();
