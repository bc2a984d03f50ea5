// Spreads an infection through the homes, schools and offices of a small town, and compares doing
// nothing with isolating the sick and with tracing their contacts as well.

const scale = 35;

let seed = 1854;
function roll(sides) {
  seed = (seed * 48271) % 2147483647;
  return 1 + (seed % sides);
}
const pick = choices => choices[roll(choices.length) - 1];

// The risk is the chance in a thousand that one meeting passes the infection on.
class Place {
  members = [];

  constructor(name, risk) {
    this.name = name;
    this.risk = risk;
  }
  isOpenOn(day) { return day % 7 < 5; }
  meetings(action) { for (let i = 0; i < 6; i++) action(pick(this.members)); }
}

class Household extends Place {
  constructor() { super("home", 70); }
  isOpenOn(day) { return true; }
  meetings(action) { this.members.forEach(action); }
}

class Person {
  contacts = new Set();
  stage = "susceptible";
  daysLeft = 0;
  confinedUntil = 0;
  infected = 0;

  constructor(home, daytime) {
    this.home = home;
    this.daytime = daytime;
  }
  catchIt() {
    this.stage = "incubating";
    this.daysLeft = 1 + roll(4);
  }
  isOutOn(day) { return day >= this.confinedUntil; }
  passDay(onSymptoms) {
    this.daysLeft--;
    switch (this.stage) {
      case "incubating":
        if (this.daysLeft === 0) {
          this.stage = "infectious";
          this.daysLeft = 7;
        }
        break;
      case "infectious":
        if (this.daysLeft === 4 && roll(3) > 1) onSymptoms(this);
        if (this.daysLeft === 0) this.stage = "recovered";
        break;
    }
  }
}

function buildTown() {
  const schools = Array.from({ length: 20 }, () => new Place("school", 45));
  const offices = Array.from({ length: 90 }, () => new Place("office", 35));
  const people = [];
  for (let i = 0; i < 600; i++) {
    const house = new Household();
    const size = roll(5);
    for (let n = 1; n <= size; n++) {
      const resident = new Person(house, pick(n > 2 ? schools : offices));
      house.members.push(resident);
      resident.daytime.members.push(resident);
      people.push(resident);
    }
  }
  return people;
}

class LaissezFaire {
  sources = new Map([["home", 0], ["school", 0], ["office", 0]]);
  daysConfined = 0;
  peak = 0;

  get name() { return "nothing"; }
  respondTo(patient, day) {}
  confine(someone, day, days) {
    const added = day + days - Math.max(day, someone.confinedUntil);
    if (added > 0) {
      this.daysConfined += added;
      someone.confinedUntil = day + days;
    }
  }
  mix(carrier, venue, day, cases) {
    venue.meetings(other => {
      if (other !== carrier && (venue.name === "home" || other.isOutOn(day))) {
        carrier.contacts.add(other);
        if (other.stage === "susceptible" && roll(1000) <= venue.risk) {
          other.catchIt();
          cases.push(other);
          carrier.infected++;
          this.sources.set(venue.name, this.sources.get(venue.name) + 1);
        }
      }
    });
  }
  runIn(people) {
    let active = Array.from({ length: 8 }, (_, i) => people[(i + 1) * 100 - 1]);
    for (const each of active) each.catchIt();
    for (let day = 1; active.length > 0; day++) {
      const fresh = [];
      for (const carrier of active.filter(each => each.stage === "infectious")) {
        this.mix(carrier, carrier.home, day, fresh);
        if (carrier.isOutOn(day) && carrier.daytime.isOpenOn(day)) {
          this.mix(carrier, carrier.daytime, day, fresh);
        }
      }
      for (const each of active) each.passDay(patient => this.respondTo(patient, day));
      active = active.filter(each => each.stage !== "recovered").concat(fresh);
      this.peak = Math.max(this.peak, active.length);
    }
  }
}

class Isolation extends LaissezFaire {
  get name() { return "isolation"; }
  respondTo(patient, day) { this.confine(patient, day, 7); }
}

class Tracing extends Isolation {
  get name() { return "tracing"; }
  respondTo(patient, day) {
    super.respondTo(patient, day);
    for (const each of patient.contacts) if (roll(4) > 1) this.confine(each, day, 10);
  }
}

for (const policy of [new LaissezFaire(), new Isolation(), new Tracing()]) {
  let spreaders = 0;
  for (let round = 0; round < scale; round++) {
    const people = buildTown();
    policy.runIn(people);
    for (const each of people) if (each.infected >= 5) spreaders++;
  }
  console.log(`${policy.name}: peak ${policy.peak}, ${policy.daysConfined} days confined`);
  console.log(`  ${spreaders} people infected five or more`);
  for (const [kind, count] of policy.sources) console.log(`  caught at ${kind}: ${count}`);
}
