// The twin of garbage.grace.
"use strict";
const harness = require("./harness");

class Tree {
  constructor(left, right) {
    this.left = left;
    this.right = right;
  }
  count() {
    return this.left === null ? 1 : 1 + this.left.count() + this.right.count();
  }
}

function treeOfDepth(depth) {
  return depth === 0 ? new Tree(null, null) : new Tree(treeOfDepth(depth - 1), treeOfDepth(depth - 1));
}

function reversedOnto(chain, others) {
  return chain === null ? others : reversedOnto(chain.tail, { head: chain.head, tail: others });
}

function sum(chain) {
  return chain === null ? 0 : chain.head + sum(chain.tail);
}

function chainTo(length) {
  let chain = null;
  for (let n = 1; n <= length; n++) chain = { head: n, tail: chain };
  return chain;
}

function allocate(rounds) {
  const survivor = treeOfDepth(Math.floor(Math.log2(rounds)) + 3);
  let total = 0;
  for (let round = 1; round <= rounds; round++) {
    total += treeOfDepth(3 + (round % 8)).count();
    total += sum(reversedOnto(chainTo(50 + (round % 50)), null));
  }
  return total + survivor.count();
}

harness.measure(allocate, { full: [4000, 13734767], small: [4, 6159] });
