// Simulates the lifts of an office tower second by second, and compares three ways of choosing
// which car answers a call.

const scale = 52;

const floors = 20;

let seed = 1853;
function roll(sides) {
  seed = (seed * 48271) % 2147483647;
  return 1 + (seed % sides);
}

class Passenger {
  constructor(origin, destination, calledAt) {
    this.origin = origin;
    this.destination = destination;
    this.calledAt = calledAt;
  }
}

class Metered {
  energy = 0;
  spend(amount) { this.energy += amount; }
}

class Car extends Metered {
  level = 1;
  heading = 1;
  state = "idle";
  timer = 0;
  riders = [];
  waiting = [];
  stops = new Set();

  constructor(capacity, pace) {
    super();
    this.capacity = capacity;
    this.pace = pace;
  }
  get load() { return this.riders.length + this.waiting.length; }
  get stopCount() { return this.stops.size; }
  get isIdle() { return this.state === "idle"; }
  serves(person) { return true; }
  assign(person) {
    this.waiting.push(person);
    this.stops.add(person.origin);
  }
  tick(now, log) {
    if (this.timer > 0) {
      this.timer--;
      return;
    }
    switch (this.state) {
      case "idle":
        if (this.stops.size > 0) this.decide(now, log);
        break;
      case "moving":
        this.level += this.heading;
        this.spend(this.costOfFloor());
        this.decide(now, log);
        break;
      case "loading":
        this.depart();
        break;
    }
  }
  costOfFloor() { return this.heading > 0 ? 10 + this.riders.length : 4; }
  decide(now, log) {
    if (this.stops.has(this.level)) this.openDoors(now, log);
    else this.depart();
  }
  hasStopAhead() {
    for (const stop of this.stops) if ((stop - this.level) * this.heading > 0) return true;
    return false;
  }
  depart() {
    if (this.stops.size === 0) {
      this.state = "idle";
      return;
    }
    if (!this.hasStopAhead()) this.heading = -this.heading;
    if (this.level === 1) this.heading = 1;
    if (this.level === floors) this.heading = -1;
    this.state = "moving";
    this.timer = this.pace - 1;
  }
  openDoors(now, log) {
    this.stops.delete(this.level);
    const staying = [];
    for (const person of this.riders) {
      if (person.destination === this.level) log.push(now - person.calledAt);
      else staying.push(person);
    }
    const leftBehind = [];
    for (const person of this.waiting) {
      if (person.origin === this.level && staying.length < this.capacity) {
        staying.push(person);
        this.stops.add(person.destination);
      } else {
        leftBehind.push(person);
        this.stops.add(person.origin);
      }
    }
    this.riders = staying;
    this.waiting = leftBehind;
    this.spend(2);
    this.state = "loading";
    this.timer = 5;
  }
}

// An express car runs between the lobby and the upper half, and recovers energy on the way down.
class ExpressCar extends Car {
  constructor() { super(16, 1); }
  serves(person) { return this.calls(person.origin) && this.calls(person.destination); }
  calls(storey) { return storey === 1 || storey > floors / 2; }
  costOfFloor() { return this.heading > 0 ? super.costOfFloor() + 5 : -3; }
}

class Dispatcher {
  choose(lifts, person) {
    let best = lifts[0];
    let lowest = Infinity;
    for (const lift of lifts) {
      if (!lift.serves(person)) continue;
      const cost = this.costOf(lift, person);
      if (cost < lowest) {
        best = lift;
        lowest = cost;
      }
    }
    return best;
  }
}

class NearestCar extends Dispatcher {
  get name() { return "nearest"; }
  costOf(lift, person) { return Math.abs(lift.level - person.origin); }
}

class EmptiestCar extends Dispatcher {
  get name() { return "emptiest"; }
  costOf(lift, person) { return lift.load; }
}

class SoonestCar extends NearestCar {
  get name() { return "soonest"; }
  costOf(lift, person) {
    const goingAway = !lift.isIdle && (person.origin - lift.level) * lift.heading < 0;
    const detour = goingAway ? floors : 0;
    return 2 * (super.costOf(lift, person) + detour) + 6 * lift.stopCount;
  }
}

function callerAt(now) {
  const office = 1 + roll(floors - 1);
  switch (roll(5)) {
    case 1: case 2: return new Passenger(1, office, now);
    case 3: case 4: return new Passenger(office, 1, now);
    default: return new Passenger(office, 1 + ((office + roll(floors - 2)) % floors), now);
  }
}

for (const policy of [new NearestCar(), new EmptiestCar(), new SoonestCar()]) {
  let journeys = 0;
  let seconds = 0;
  let slowTail = 0;
  let used = 0;
  for (let round = 0; round < scale; round++) {
    const bank = [new ExpressCar()];
    for (let i = 0; i < 4; i++) bank.push(new Car(10, 2));
    const durations = [];
    for (let second = 1; second <= 7200; second++) {
      if (roll(5) === 1) {
        const caller = callerAt(second);
        policy.choose(bank, caller).assign(caller);
      }
      for (const car of bank) car.tick(second, durations);
    }
    durations.sort((a, b) => a - b);
    journeys += durations.length;
    seconds = durations.reduce((sum, each) => sum + each, seconds);
    slowTail = Math.max(slowTail, durations[Math.ceil(durations.length * 0.95) - 1]);
    used = bank.reduce((sum, car) => sum + car.energy, used);
  }
  const mean = (seconds / journeys).toFixed(2);
  console.log(
    `${policy.name}: ${journeys} journeys, mean ${mean} s, slow ${slowTail} s, energy ${used}`);
}
