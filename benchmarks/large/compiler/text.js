// Helpers for building text.

"use strict";

function join(strings, separator) {
  let joined = "";
  let isFirst = true;
  for (const each of strings) {
    if (!isFirst) joined += separator;
    joined += each;
    isFirst = false;
  }
  return joined;
}

function commas(strings) {
  return join(strings, ", ");
}

function pad(string, width) {
  return string + " ".repeat(Math.max(1, width - string.length));
}

function checksum(string, start) {
  let sum = start;
  for (const character of string) {
    sum = (sum * 31 + character.codePointAt(0)) % 1000000007;
  }
  return sum;
}

class Writer {
  constructor() {
    this.lines = [];
    this.depth = 0;
  }

  write(string) {
    this.lines.push("  ".repeat(this.depth) + string);
  }

  indented(action) {
    this.depth += 1;
    action();
    this.depth -= 1;
  }

  lineCount() {
    return this.lines.length;
  }

  contents() {
    return join(this.lines, "\n");
  }
}

module.exports = { join, commas, pad, checksum, Writer };
