// Runs a kidney exchange month by month: patients whose own donors do not suit them are matched in
// cycles of two or three, and in chains that begin with a donor who has no patient.

const scale = 28;

let seed = 1954;
function roll(sides) {
  seed = (seed * 69621) % 2147483647;
  return 1 + (seed % sides);
}

function bloodGroup() {
  const n = roll(100);
  if (n <= 45) return "O";
  if (n <= 85) return "A";
  return n <= 96 ? "B" : "AB";
}

function antigens(count) {
  const chosen = new Set();
  while (chosen.size < count) chosen.add(roll(60));
  return chosen;
}

class Donor {
  blood = bloodGroup();
  tissue = antigens(6);

  suits(patient) {
    const bloodFits = this.blood === "O" || patient.blood === "AB" || this.blood === patient.blood;
    if (!bloodFits) return false;
    for (const each of this.tissue) if (patient.antibodies.has(each)) return false;
    return true;
  }
}

class Pair {
  constructor(month) {
    this.joined = month;
    this.blood = bloodGroup();
    this.antibodies = antigens(roll(3) === 1 ? 18 + roll(14) : 4 + roll(8));
    this.giver = new Donor();
  }
  priorityIn(now) { return 10 + this.antibodies.size + now - this.joined; }
}

class Exchange {
  constructor(members, month) {
    this.members = members;
    this.worth = members.reduce((sum, each) => sum + each.priorityIn(month), 0);
  }
}

class Registry {
  // For each waiting pair, the pairs to whose patient its donor could give.
  givesTo = new Map();

  get size() { return this.givesTo.size; }
  get waiting() { return [...this.givesTo.keys()]; }
  enrol(newcomer) {
    const takers = new Set();
    for (const [other, theirs] of this.givesTo) {
      if (newcomer.giver.suits(other)) takers.add(other);
      if (other.giver.suits(newcomer)) theirs.add(newcomer);
    }
    this.givesTo.set(newcomer, takers);
  }
  withdraw(leavers) {
    for (const each of leavers) this.givesTo.delete(each);
    for (const takers of this.givesTo.values()) {
      for (const each of leavers) takers.delete(each);
    }
  }
  cyclesIn(month) {
    const found = [];
    const seen = new Set();
    for (const [a, takers] of this.givesTo) {
      seen.add(a);
      for (const b of takers.difference(seen)) {
        for (const c of this.givesTo.get(b)) {
          if (c === a) {
            found.push(new Exchange([a, b], month));
          } else if (!seen.has(c) && this.givesTo.get(c).has(a)) {
            found.push(new Exchange([a, b, c], month));
          }
        }
      }
    }
    return found;
  }
  bestChain(candidates, path, month) {
    let best = new Exchange(path, month);
    if (path.length === 3) return best;
    for (const next of candidates) {
      if (path.includes(next)) continue;
      const chain = this.bestChain(this.givesTo.get(next), [...path, next], month);
      if (chain.worth > best.worth) best = chain;
    }
    return best;
  }
}

const kinds = new Map([["swap", 0], ["three-way", 0], ["chain", 0]]);
const waits = new Map([["O", []], ["A", []], ["B", []], ["AB", []]]);
let cyclesSeen = 0;
let stillWaiting = 0;

function record(exchange, kind, month) {
  kinds.set(kind, kinds.get(kind) + exchange.members.length);
  for (const each of exchange.members) waits.get(each.blood).push(month - each.joined);
}

for (let round = 0; round < scale; round++) {
  const pool = new Registry();
  for (let month = 1; month <= 36; month++) {
    for (let i = 0; i < 25; i++) {
      const pair = new Pair(month);
      if (!pair.giver.suits(pair)) pool.enrol(pair);
    }
    const cycles = pool.cyclesIn(month).sort((a, b) => b.worth - a.worth);
    cyclesSeen += cycles.length;
    const matched = new Set();
    for (const cycle of cycles) {
      if (cycle.members.some(each => matched.has(each))) continue;
      for (const each of cycle.members) matched.add(each);
      record(cycle, cycle.members.length === 2 ? "swap" : "three-way", month);
    }
    pool.withdraw(matched);

    const altruist = new Donor();
    const chain = pool.bestChain(pool.waiting.filter(each => altruist.suits(each)), [], month);
    record(chain, "chain", month);
    pool.withdraw(chain.members);
    pool.withdraw(pool.waiting.filter(() => roll(40) === 1));
  }
  stillWaiting += pool.size;
}
console.log(`${cyclesSeen} cycles considered, ${stillWaiting} pairs still waiting`);
for (const [kind, count] of kinds) console.log(`${kind}: ${count} transplants`);
for (const [group, months] of waits) {
  months.sort((a, b) => a - b);
  const slow = months[Math.ceil(months.length * 0.9) - 1];
  console.log(`group ${group}: ${months.length} patients, nine in ten within ${slow} months`);
}
