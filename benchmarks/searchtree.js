// The twin of searchtree.grace.
"use strict";
const harness = require("./harness");

const heightOf = (node) => (node === null ? 0 : node.height);

class Node {
  constructor(key, value) {
    this.key = key;
    this.value = value;
    this.left = null;
    this.right = null;
    this.height = 1;
  }
  tilt() {
    return heightOf(this.left) - heightOf(this.right);
  }
  measured() {
    this.height = Math.max(heightOf(this.left), heightOf(this.right)) + 1;
    return this;
  }
  balanced() {
    if (this.tilt() > 1) {
      if (this.left.tilt() < 0) this.left = this.left.rotatedLeft();
      return this.rotatedRight();
    }
    if (this.tilt() < -1) {
      if (this.right.tilt() > 0) this.right = this.right.rotatedRight();
      return this.rotatedLeft();
    }
    return this.measured();
  }
  rotatedLeft() {
    const top = this.right;
    this.right = top.left;
    top.left = this.measured();
    return top.measured();
  }
  rotatedRight() {
    const top = this.left;
    this.left = top.right;
    top.right = this.measured();
    return top.measured();
  }
}

function put(node, key, value) {
  if (node === null) return new Node(key, value);
  if (key < node.key) node.left = put(node.left, key, value);
  else if (key > node.key) node.right = put(node.right, key, value);
  else node.value = value;
  return node.balanced();
}

function get(node, key) {
  if (node === null) return undefined;
  if (key === node.key) return node.value;
  return get(key < node.key ? node.left : node.right, key);
}

function forEach(node, action) {
  if (node === null) return;
  forEach(node.left, action);
  action(node.value);
  forEach(node.right, action);
}

function churn(operations) {
  const random = new harness.Random(11);
  const never = { count: 0, time: 0 };
  let root = null;
  for (let now = 1; now <= operations; now++) {
    const place = random.below(60000) * 3 + (now % 3);
    const before = get(root, place) ?? never;
    root = put(root, place, { count: before.count + 1, time: now });
  }
  let checksum = root.height;
  forEach(root, (each) => {
    checksum = harness.mix(checksum, each.count + each.time);
  });
  return checksum;
}

harness.measure(churn, { full: [38000, 985157], small: [60, 727307] });
