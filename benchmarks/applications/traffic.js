// Simulates cars, lorries and buses on a ring road with traffic lights, by the Nagel-Schreckenberg rules.

const scale = 55;

const roadLength = 3000;

const chance = {
  state: 1992,
  next() {
    this.state = (this.state * 9301 + 49297) % 233280;
    return this.state / 233280;
  },
  of(probability) { return this.next() < probability; },
};

const Dawdling = (Base) => class extends Base {
  adjust(wanted) { return wanted > 0 && chance.of(this.distraction) ? wanted - 1 : wanted; }
};

const Diesel = (Base) => class extends Base {
  get consumption() { return 4 + 3 * this.speed; }
};

class Vehicle {
  constructor(start) {
    this.position = start;
    this.speed = 0;
    this.travelled = 0;
    this.fuel = 0;
  }
  adjust(wanted) { return wanted; }
  get consumption() { return 1 + this.speed; }
  plan(room) { this.speed = this.adjust(Math.min(this.speed + 1, this.topSpeed, room)); }
  advance() {
    this.position = (this.position + this.speed) % roadLength;
    this.travelled += this.speed;
    this.fuel += this.consumption;
  }
}

class Car extends Dawdling(Vehicle) {
  get kind() { return "cars"; }
  get topSpeed() { return 5; }
  get distraction() { return 0.2; }
}

class Lorry extends Diesel(Dawdling(Vehicle)) {
  get kind() { return "lorries"; }
  get topSpeed() { return 3; }
  get distraction() { return 0.1; }
}

class Bus extends Diesel(Vehicle) {
  sinceStop = 0;
  get kind() { return "buses"; }
  get topSpeed() { return 4; }
  plan(room) {
    this.sinceStop = (this.sinceStop + 1) % 60;
    super.plan(this.sinceStop < 5 ? 0 : room);
  }
}

function roomBeforeLight(position, time) {
  const section = Math.floor(position / 250);
  return (time + section * 7) % 40 < 12 ? 249 - (position % 250) : roadLength;
}

const fleet = [];
for (let place = 0; place < 300; place++) {
  const draw = chance.next();
  fleet.push(draw < 0.7 ? new Car(place * 10) : draw < 0.9 ? new Lorry(place * 10) : new Bus(place * 10));
}

let standing = 0;
for (let time = 1; time <= scale * 500; time++) {
  fleet.forEach((each, index) => {
    const ahead = fleet[(index + 1) % fleet.length];
    const gap = (ahead.position - each.position - 1 + roadLength) % roadLength;
    each.plan(Math.min(gap, roomBeforeLight(each.position, time)));
  });
  for (const each of fleet) {
    each.advance();
    if (each.speed === 0) standing++;
  }
}

for (const kind of ["cars", "lorries", "buses"]) {
  const group = fleet.filter((each) => each.kind === kind);
  const distance = group.reduce((sum, each) => sum + each.travelled, 0);
  const fuel = group.reduce((sum, each) => sum + each.fuel, 0);
  console.log(`${kind}: distance ${distance}, fuel ${fuel}`);
}
console.log(`standing ${standing}`);
