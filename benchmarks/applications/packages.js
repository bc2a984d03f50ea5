// Resolves the dependencies of projects against a registry of packages with semantic versions,
// backtracking on conflicts, and puts each solution in an order fit for installing.

const scale = 65;

class TooHard extends Error {}

let seed = 2010;
function below(limit) {
  seed = (seed * 16807) % 2147483647;
  return seed % limit;
}
const oneOf = (choices) => choices[below(choices.length)];

class Version {
  constructor(major, minor, patch) {
    this.major = major;
    this.minor = minor;
    this.patch = patch;
  }
  static parse(text) { return new Version(...text.split(".").map(Number)); }
  compare(other) {
    return this.major - other.major || this.minor - other.minor || this.patch - other.patch;
  }
  toString() { return `${this.major}.${this.minor}.${this.patch}`; }
}

class AtLeast {
  constructor(lowest) { this.lowest = lowest; }
  allows(candidate) { return candidate.compare(this.lowest) >= 0; }
}
class SameMajor extends AtLeast {
  allows(candidate) { return candidate.major === this.lowest.major && super.allows(candidate); }
}
class SameMinor extends SameMajor {
  allows(candidate) { return candidate.minor === this.lowest.minor && super.allows(candidate); }
}

// The text is like "web-core ^1.4.0".
class Requirement {
  constructor(text) {
    const [name, range] = text.split(" ");
    const bound = Version.parse(range.slice(1));
    this.name = name;
    switch (range[0]) {
      case "+": this.range = new AtLeast(bound); break;
      case "^": this.range = new SameMajor(bound); break;
      case "~": this.range = new SameMinor(bound); break;
    }
  }
}

class Release {
  constructor(version, texts) {
    this.version = version;
    this.needs = texts.map((text) => new Requirement(text));
  }
}

const prefixes = ["web", "log", "test", "data", "crypt", "image", "net", "text", "time", "shell"];
const suffixes = ["core", "utils", "parser", "client", "types", "stream"];

class Registry {
  names = [];
  releases = new Map();

  releasesOf(name) { return this.releases.get(name); }

  requirementOn(name) {
    return `${name} ${oneOf("++++++^^^~")}${oneOf(this.releasesOf(name)).version}`;
  }

  someNames(count) {
    if (this.names.length === 0) return [];
    return [...new Set(Array.from({ length: count }, () => oneOf(this.names)))];
  }

  publish(name) {
    const dependencies = this.someNames(below(4));
    const history = [];
    let number = new Version(1, 0, 0);
    for (let left = 4 + below(10); left > 0; left--) {
      history.unshift(new Release(number, dependencies.map((on) => this.requirementOn(on))));
      switch (below(10)) {
        case 0: number = new Version(number.major + 1, 0, 0); break;
        case 1: case 2: case 3: number = new Version(number.major, number.minor + 1, 0); break;
        default: number = new Version(number.major, number.minor, number.patch + 1);
      }
    }
    this.names.push(name);
    this.releases.set(name, history);
  }
}

class Resolver {
  chosen = new Map();
  attempts = 0;
  constructor(index) { this.index = index; }

  satisfy(pending) {
    if (pending.length === 0) return true;
    const need = pending[0];
    const rest = pending.slice(1);
    if (this.chosen.has(need.name)) {
      return need.range.allows(this.chosen.get(need.name).version) && this.satisfy(rest);
    }
    for (const candidate of this.index.releasesOf(need.name)) {
      if (!need.range.allows(candidate.version)) continue;
      if (++this.attempts > 400) throw new TooHard(`gave up at ${need.name}`);
      this.chosen.set(need.name, candidate);
      if (this.satisfy([...candidate.needs, ...rest])) return true;
      this.chosen.delete(need.name);
    }
    return false;
  }

  #visit(name, order) {
    if (order.has(name)) return;
    for (const need of this.chosen.get(name).needs) this.#visit(need.name, order);
    order.add(name);
  }

  lockFile() {
    const order = new Set();
    for (const name of [...this.chosen.keys()].sort()) this.#visit(name, order);
    return [...order].map((name) => `${name}@${this.chosen.get(name).version}\n`).join("");
  }
}

let solved = 0;
let impossible = 0;
let abandoned = 0;
let tried = 0;
let lockSize = 0;
let outdated = 0;
for (let round = 0; round < scale; round++) {
  const index = new Registry();
  for (const start of prefixes) for (const end of suffixes) index.publish(`${start}-${end}`);
  for (let project = 0; project < 100; project++) {
    const manifest = index.someNames(2 + below(4))
      .map((name) => new Requirement(index.requirementOn(name)));
    const resolver = new Resolver(index);
    try {
      if (resolver.satisfy(manifest)) {
        solved++;
        lockSize += resolver.lockFile().length;
        for (const [name, choice] of resolver.chosen) {
          if (choice.version.compare(index.releasesOf(name)[0].version) < 0) outdated++;
        }
      } else {
        impossible++;
      }
    } catch (problem) {
      if (!(problem instanceof TooHard)) throw problem;
      abandoned++;
    } finally {
      tried += resolver.attempts;
    }
  }
}
console.log(`solved ${solved}, impossible ${impossible}, abandoned ${abandoned}`);
console.log(`releases tried ${tried}, held back ${outdated}, size of lock files ${lockSize}`);
