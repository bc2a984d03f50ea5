// The twin of constraints.grace.
"use strict";
const harness = require("./harness");

const bitsBetween = (low, high) => (low > high ? 0 : (1 << (high + 1)) - (1 << low));

class Variable {
  constructor(solver, low, high) {
    this.solver = solver;
    this.watchers = [];
    this.domain = bitsBetween(low, high);
    this.lowest = low;
    this.highest = high;
  }
  isFixed() { return this.lowest === this.highest; }
  allows(number) { return (this.domain & (1 << number)) !== 0; }
  size() {
    let count = 0;
    for (let bits = this.domain; bits !== 0; bits &= bits - 1) count++;
    return count;
  }
  fixAt(number) { return this.narrowTo(this.domain & (1 << number)); }
  forbid(number) {
    if (number < this.lowest || number > this.highest || !this.allows(number)) return true;
    return this.narrowTo(this.domain - (1 << number));
  }
  keep(least, most) {
    const kept = bitsBetween(Math.max(least, this.lowest), Math.min(most, this.highest));
    return this.narrowTo(this.domain & kept);
  }
  narrowTo(bits) {
    if (bits === this.domain) return true;
    if (bits === 0) return false;
    this.solver.trail.push(new Change(this));
    this.domain = bits;
    while (!this.allows(this.lowest)) this.lowest++;
    while (!this.allows(this.highest)) this.highest--;
    for (const watcher of this.watchers) this.solver.schedule(watcher);
    return true;
  }
}

class Change {
  constructor(variable) {
    this.variable = variable;
    this.domain = variable.domain;
    this.lowest = variable.lowest;
    this.highest = variable.highest;
  }
  undo() {
    this.variable.domain = this.domain;
    this.variable.lowest = this.lowest;
    this.variable.highest = this.highest;
  }
}

class Constraint {
  constructor(watched) {
    this.isScheduled = false;
    for (const variable of watched) variable.watchers.push(this);
  }
}

class Differ extends Constraint {
  constructor(left, right, offset) {
    super([left, right]);
    this.left = left;
    this.right = right;
    this.offset = offset;
  }
  propagate() {
    if (this.left.isFixed()) return this.right.forbid(this.left.lowest - this.offset);
    if (this.right.isFixed()) return this.left.forbid(this.right.lowest + this.offset);
    return true;
  }
}

function order(leader, follower, gap) {
  return leader.keep(0, follower.highest - gap) && follower.keep(leader.lowest + gap, 29);
}

class Precede extends Constraint {
  constructor(earlier, later, gap) {
    super([earlier, later]);
    this.earlier = earlier;
    this.later = later;
    this.gap = gap;
  }
  propagate() { return order(this.earlier, this.later, this.gap); }
}

class AllDifferent extends Constraint {
  constructor(members) {
    super(members);
    this.members = members;
  }
  propagate() {
    for (let i = 0; i < this.members.length; i++) {
      if (this.members[i].isFixed() && !this.spreadFrom(i)) return false;
    }
    return true;
  }
  spreadFrom(index) {
    const taken = this.members[index].lowest;
    for (let j = 0; j < this.members.length; j++) {
      if (j !== index && !this.members[j].forbid(taken)) return false;
    }
    return true;
  }
}

class Apart extends Constraint {
  constructor(one, oneLength, other, otherLength) {
    super([one, other]);
    this.one = one;
    this.oneLength = oneLength;
    this.other = other;
    this.otherLength = otherLength;
  }
  propagate() {
    const { one, oneLength, other, otherLength } = this;
    const oneMayLead = one.lowest + oneLength <= other.highest;
    const otherMayLead = other.lowest + otherLength <= one.highest;
    if (oneMayLead && otherMayLead) return true;
    if (oneMayLead) return order(one, other, oneLength);
    return otherMayLead && order(other, one, otherLength);
  }
}

class Term {
  constructor(weight, unknown) {
    this.weight = weight;
    this.unknown = unknown;
  }
  least() { return this.weight * (this.weight > 0 ? this.unknown.lowest : this.unknown.highest); }
  most() { return this.weight * (this.weight > 0 ? this.unknown.highest : this.unknown.lowest); }
  confine(low, high) {
    return this.weight > 0
      ? this.unknown.keep(Math.ceil(low / this.weight), Math.floor(high / this.weight))
      : this.unknown.keep(Math.ceil(high / this.weight), Math.floor(low / this.weight));
  }
}

class Sum extends Constraint {
  constructor(terms, total) {
    super(terms.map((term) => term.unknown));
    this.terms = terms;
    this.total = total;
  }
  propagate() {
    const least = this.terms.reduce((sum, term) => sum + term.least(), 0);
    const most = this.terms.reduce((sum, term) => sum + term.most(), 0);
    return this.terms.every((term) =>
      term.confine(this.total - most + term.most(), this.total - least + term.least()));
  }
}

class Solver {
  variables = [];
  agenda = [];
  trail = [];
  solutions = 0;
  failures = 0;
  digest = 0;

  newVariables(count, low, high) {
    const fresh = Array.from({ length: count }, () => new Variable(this, low, high));
    this.variables.push(...fresh);
    return fresh;
  }
  schedule(rule) {
    if (!rule.isScheduled) {
      rule.isScheduled = true;
      this.agenda.push(rule);
    }
  }
  solve() {
    if (this.settle()) this.explore();
    return harness.mix(this.digest, this.solutions * 1000 + this.failures);
  }
  settle() {
    let isConsistent = true;
    while (this.agenda.length > 0) {
      const rule = this.agenda.pop();
      rule.isScheduled = false;
      isConsistent &&= rule.propagate();
    }
    return isConsistent;
  }
  explore() {
    const chosen = this.tightestVariable();
    if (chosen === null) {
      this.recordSolution();
      return;
    }
    for (let candidate = chosen.lowest, last = chosen.highest; candidate <= last; candidate++) {
      if (!chosen.allows(candidate)) continue;
      const mark = this.trail.length;
      chosen.fixAt(candidate);
      if (this.settle()) this.explore();
      else this.failures++;
      while (this.trail.length > mark) this.trail.pop().undo();
    }
  }
  tightestVariable() {
    let best = null;
    let bestSize = 99;
    for (const each of this.variables) {
      if (!each.isFixed() && each.size() < bestSize) {
        best = each;
        bestSize = each.size();
      }
    }
    return best;
  }
  recordSolution() {
    this.solutions++;
    for (const each of this.variables) this.digest = harness.mix(this.digest, each.lowest);
  }
}

function queens(count) {
  const problem = new Solver();
  const rows = problem.newVariables(count, 1, count);
  problem.schedule(new AllDifferent(rows));
  for (let i = 0; i < count; i++) {
    for (let j = i + 1; j < count; j++) {
      problem.schedule(new Differ(rows[i], rows[j], j - i));
      problem.schedule(new Differ(rows[i], rows[j], i - j));
    }
  }
  return problem.solve();
}

function magicSquare() {
  const problem = new Solver();
  const cells = problem.newVariables(9, 1, 9);
  const lines = [[0, 1, 2], [3, 4, 5], [6, 7, 8], [0, 3, 6], [1, 4, 7], [2, 5, 8], [0, 4, 8], [2, 4, 6]];
  problem.schedule(new AllDifferent(cells));
  for (const line of lines) problem.schedule(new Sum(line.map((index) => new Term(1, cells[index])), 15));
  return problem.solve();
}

function wordSum() {
  const problem = new Solver();
  const letters = problem.newVariables(8, 0, 9);
  const terms = [1000, 91, -90, 1, -9000, -900, 10, -1].map((weight, i) => new Term(weight, letters[i]));
  letters[0].forbid(0);
  letters[4].forbid(0);
  problem.schedule(new AllDifferent(letters));
  problem.schedule(new Sum(terms, 0));
  return problem.solve();
}

function colouring(count) {
  const problem = new Solver();
  const regions = problem.newVariables(count, 1, 3);
  for (let i = 0; i < count; i++) {
    problem.schedule(new Differ(regions[i], regions[(i + 1) % count], 0));
    problem.schedule(new Differ(regions[i], regions[(i + 3) % count], 0));
  }
  return problem.solve();
}

function timetable(count) {
  const problem = new Solver();
  const starts = problem.newVariables(count, 0, Math.floor((count * 3) / 2));
  const lengthOf = (index) => 2 - (index % 2);
  for (let i = 0; i < count; i++) {
    for (let j = i + 1; j < count; j++) {
      problem.schedule(new Apart(starts[i], lengthOf(i), starts[j], lengthOf(j)));
    }
    if (i + 3 < count) problem.schedule(new Precede(starts[i], starts[i + 3], lengthOf(i)));
  }
  return problem.solve();
}

function solveAll(rounds) {
  const extra = rounds > 1 ? 3 : 0;
  let checksum = 0;
  for (let round = 0; round < rounds; round++) {
    const results = [
      queens(4 + extra), magicSquare(), wordSum(), colouring(4 + extra * 2), timetable(2 + extra),
    ];
    for (const each of results) checksum = harness.mix(checksum, each);
  }
  return checksum;
}

harness.measure(solveAll, { full: [14, 373336], small: [1, 625924] });
