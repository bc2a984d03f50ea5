// Timetables a university's examinations so that no student has two at once, then moves chains of
// clashing papers between sittings to spread out each student's work.

const scale = 30;

const subjects = ["ART", "BIO", "CHE", "ECO", "GEO", "HIS", "LAW", "MAT", "MUS", "PHY"];
const papersPerYear = 6;

let seed = 1209;
function upTo(limit) {
  seed = (seed * 39373) % 2147483647;
  return 1 + (seed % limit);
}

class Paper {
  constructor(code) {
    this.code = code;
    this.candidates = new Set();
    // From each paper that clashes with this one to the number of students who take both.
    this.clashes = new Map();
    this.sitting = 0;
  }
}

function enrol(students) {
  const papers = new Map();
  for (let student = 1; student <= students; student++) {
    const major = upTo(subjects.length);
    const year = upTo(3);
    const choices = new Set();
    while (choices.size < 5) {
      const subject = subjects[(upTo(6) === 1 ? upTo(subjects.length) : major) - 1];
      choices.add(`${subject}${year}0${upTo(papersPerYear)}`);
    }
    for (const code of choices) {
      if (!papers.has(code)) papers.set(code, new Paper(code));
      papers.get(code).candidates.add(student);
    }
  }
  return [...papers.values()].sort((a, b) => (a.code < b.code ? -1 : 1));
}

function findClashes(papers) {
  for (let i = 0; i < papers.length - 1; i++) {
    for (let j = i + 1; j < papers.length; j++) {
      const one = papers[i];
      const other = papers[j];
      const shared = one.candidates.intersection(other.candidates).size;
      if (shared > 0) {
        one.clashes.set(other, shared);
        other.clashes.set(one, shared);
      }
    }
  }
}

// The paper with the fewest sittings left to it goes next. Returns the number of sittings.
function allocate(papers) {
  const barred = new Map(papers.map((paper) => [paper, new Set()]));
  const pending = new Set(papers);
  let sittings = 0;
  while (pending.size > 0) {
    let [next] = pending;
    for (const each of pending) {
      const lead = barred.get(each).size - barred.get(next).size;
      if (lead > 0 || (lead === 0 && each.clashes.size > next.clashes.size)) next = each;
    }
    let slot = 1;
    while (barred.get(next).has(slot)) slot++;
    next.sitting = slot;
    sittings = Math.max(sittings, slot);
    pending.delete(next);
    for (const other of next.clashes.keys()) barred.get(other).add(slot);
  }
  return sittings;
}

const penalties = [16, 8, 4, 2, 1];

function strainOf(papers) {
  let strain = 0;
  for (const each of papers) {
    for (const [other, shared] of each.clashes) {
      const gap = Math.abs(each.sitting - other.sitting);
      strain += shared * (penalties[gap - 1] ?? 0);
    }
  }
  return strain;
}

// The papers that must all change places if this one is to move to the target sitting.
function chainFrom(start, target) {
  const chain = new Set([start]);
  const queue = [start];
  while (queue.length > 0) {
    for (const other of queue.shift().clashes.keys()) {
      const involved = other.sitting === target || other.sitting === start.sitting;
      if (involved && !chain.has(other)) {
        chain.add(other);
        queue.push(other);
      }
    }
  }
  return chain;
}

function swap(chain, one, other) {
  for (const each of chain) each.sitting = one + other - each.sitting;
}

function improve(papers, sittings) {
  let moves = 0;
  for (let attempt = 0; attempt < 600; attempt++) {
    const chosen = papers[upTo(papers.length) - 1];
    const source = chosen.sitting;
    const target = upTo(sittings);
    if (target === source) continue;
    const chain = chainFrom(chosen, target);
    const before = strainOf(chain);
    swap(chain, source, target);
    if (strainOf(chain) < before) moves++;
    else swap(chain, source, target);
  }
  return moves;
}

let totalSittings = 0;
let firstStrain = 0;
let finalStrain = 0;
let totalMoves = 0;
let largestHall = 0;
for (let round = 0; round < scale; round++) {
  const session = enrol(700);
  findClashes(session);
  const needed = allocate(session);
  totalSittings += needed;
  firstStrain += strainOf(session) / 2;
  totalMoves += improve(session, needed + 3);
  finalStrain += strainOf(session) / 2;
  for (let n = 1; n <= needed + 3; n++) {
    const seated = new Set();
    for (const paper of session.filter((p) => p.sitting === n)) {
      for (const student of paper.candidates) seated.add(student);
    }
    largestHall = Math.max(largestHall, seated.size);
  }
}
console.log(`sittings ${totalSittings}`);
console.log(`strain ${firstStrain}, and ${finalStrain} after ${totalMoves} moves`);
console.log(`most desks at once ${largestHall}`);
