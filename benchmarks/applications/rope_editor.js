// Edits a document held in an immutable rope, with a stack of earlier versions for undoing.

const scale = 36;

class Leaf {
  constructor(text) { this.text = text; }
  get size() { return this.text.length; }
  get depth() { return 0; }
  at(index) { return this.text[index]; }
  take(count) { return new Leaf(this.text.slice(0, count)); }
  drop(count) { return new Leaf(this.text.slice(count)); }
  forEachLeaf(action) { action(this); }
}

class Branch {
  constructor(left, right) {
    this.left = left;
    this.right = right;
    this.size = left.size + right.size;
    this.depth = Math.max(left.depth, right.depth) + 1;
  }
  at(index) {
    const { left, right } = this;
    return index < left.size ? left.at(index) : right.at(index - left.size);
  }
  take(count) {
    const { left, right } = this;
    return count <= left.size ? left.take(count) : join(left, right.take(count - left.size));
  }
  drop(count) {
    const { left, right } = this;
    return count >= left.size ? right.drop(count - left.size) : join(left.drop(count), right);
  }
  forEachLeaf(action) {
    this.left.forEachLeaf(action);
    this.right.forEachLeaf(action);
  }
}

function join(left, right) {
  if (left.size === 0) return right;
  if (right.size === 0) return left;
  if (left.depth + right.depth === 0 && left.size + right.size <= 32) return new Leaf(left.text + right.text);
  return new Branch(left, right);
}

function balanced(rope) {
  const leaves = [];
  rope.forEachLeaf((each) => leaves.push(each));
  return joinAll(leaves, 0, leaves.length - 1);
}

function joinAll(leaves, low, high) {
  if (low === high) return leaves[low];
  const middle = (low + high) >> 1;
  return join(joinAll(leaves, low, middle), joinAll(leaves, middle + 1, high));
}

class History {
  versions = [];
  constructor(limit) { this.limit = limit; }
  remember(version) {
    this.versions.push(version);
    if (this.versions.length > this.limit) this.versions.shift();
  }
  undo(current) { return this.versions.pop() ?? current; }
}

let bits = 88172645;
function random(limit) {
  bits ^= bits << 13;
  bits ^= bits >>> 17;
  bits ^= bits << 5;
  return (bits >>> 1) % limit;
}

const phrases = ["the ", "quick brown ", "fox", " jumps over ", "a lazy dog. ", "\n", "Meanwhile, in the kitchen, "];
let checksum = 0;
let characters = 0;
for (let round = 0; round < scale; round++) {
  const history = new History(50);
  let document = new Leaf("Once upon a time. ");
  for (let edit = 0; edit < 6000; edit++) {
    const action = random(10);
    const cursor = random(document.size + 1);
    if (action === 0) {
      document = history.undo(document);
    } else {
      history.remember(document);
      document = action <= 6
        ? join(join(document.take(cursor), new Leaf(phrases[random(phrases.length)])), document.drop(cursor))
        : join(document.take(cursor), document.drop(Math.min(cursor + random(12), document.size)));
    }
    if (document.depth > 30) document = balanced(document);
    if (document.size > 0) checksum = (checksum * 33 + document.at(random(document.size)).charCodeAt(0)) % 999983;
  }
  characters += document.size;
}
console.log(`characters ${characters}, checksum ${checksum}`);
