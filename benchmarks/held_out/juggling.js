// Lists the prime juggling patterns for three to five balls in siteswap notation, from the graph
// of states, then checks patterns that jugglers have typed and finds ways into the valid ones.

const scale = 3400;

const highestThrow = 9;
const digits = "0123456789";

let seed = 1985;
function roll(sides) {
  seed = (seed * 16807) % 2147483647;
  return 1 + (seed % sides);
}

class BadPattern extends Error {}

// A state has one bit for each coming beat, set if a ball lands on that beat.
const groundState = balls => (1 << balls) - 1;

function forEachThrow(state, action) {
  const shifted = state >> 1;
  if (state % 2 === 0) {
    action(0, shifted);
    return;
  }
  for (let height = 1; height <= highestThrow; height++) {
    const landing = 1 << (height - 1);
    if ((shifted & landing) === 0) action(height, shifted | landing);
  }
}

function ballsIn(state) {
  let count = 0;
  for (let rest = state; rest > 0; rest &= rest - 1) count++;
  return count;
}

// A pattern is named by the rotation of it that sorts last.
function canonical(text) {
  const twice = text + text;
  let best = text;
  for (let start = 1; start < text.length; start++) {
    const rotation = twice.slice(start, start + text.length);
    if (rotation > best) best = rotation;
  }
  return best;
}

// The patterns that pass through no state twice, each found from the lowest of its states.
function repertoireOf(balls, period) {
  const patterns = new Set();
  const throws = [];
  const visited = new Set();

  function extend(state, start) {
    visited.add(state);
    forEachThrow(state, (height, next) => {
      throws.push(height);
      if (throws.length === period) {
        if (next === start) patterns.add(canonical(throws.join("")));
      } else if (next > start && !visited.has(next)) {
        extend(next, start);
      }
      throws.pop();
    });
    visited.delete(state);
  }

  for (let start = 1; start < 1 << highestThrow; start++) {
    if (ballsIn(start) === balls) extend(start, start);
  }
  return patterns;
}

// Returns the state in which the pattern begins.
function check(text) {
  const throws = [...text].map(Number);
  const period = throws.length;
  const total = throws.reduce((sum, each) => sum + each, 0);
  if (total % period !== 0) throw new BadPattern("no whole number of balls");
  const taken = new Array(period).fill(false);
  let state = 0;
  throws.forEach((height, beat) => {
    const slot = (beat + height) % period;
    if (taken[slot]) throw new BadPattern("two balls land together");
    taken[slot] = true;
    for (let landing = beat + height - period; landing >= 0; landing -= period) {
      state |= 1 << landing;
    }
  });
  return state;
}

// The shortest run of throws that leads from one state to another.
function route(start, goal) {
  const routes = new Map([[start, ""]]);
  const queue = [start];
  while (!routes.has(goal)) {
    const state = queue.shift();
    forEachThrow(state, (height, next) => {
      if (!routes.has(next)) {
        routes.set(next, routes.get(state) + height);
        queue.push(next);
      }
    });
  }
  return routes.get(goal);
}

const book = [];
for (let balls = 3; balls <= 5; balls++) {
  for (let period = 3; period <= 6; period++) book.push(...repertoireOf(balls, period));
}
book.sort();

// One pattern in ten is copied with a wrong digit.
function typed(text) {
  if (roll(10) > 1) return text;
  const place = roll(text.length);
  return text.slice(0, place - 1) + digits[roll(10) - 1] + text.slice(place);
}

const verdicts = new Map();
let linkingThrows = 0;
let longest = "";
for (let i = 0; i < 100 * scale; i++) {
  const text = typed(book[roll(book.length) - 1]);
  let verdict;
  try {
    const state = check(text);
    const ground = groundState(ballsIn(state));
    const entry = route(ground, state);
    const exit = route(state, ground);
    const routine = `${entry} (${text}) ${exit}`;
    linkingThrows += entry.length + exit.length;
    if (routine.length > longest.length) longest = routine;
    verdict = state === ground ? "ground state" : "excited";
  } catch (problem) {
    if (!(problem instanceof BadPattern)) throw problem;
    verdict = problem.message;
  }
  verdicts.set(verdict, (verdicts.get(verdict) ?? 0) + 1);
}
console.log(`${book.length} patterns, from ${book[0]} to ${book.at(-1)}`);
for (const [verdict, count] of verdicts) console.log(`${verdict}: ${count}`);
console.log(`${linkingThrows} linking throws; the longest routine is ${longest}`);
