// The twin of matching.grace.
"use strict";
const harness = require("./harness");

class Jump {
  constructor(across, up) {
    this.across = across;
    this.up = up;
  }
}

class Loop {
  constructor(turns, body) {
    this.turns = turns;
    this.body = body;
  }
}

class Robot {
  x = 0;
  y = 0;
  fuel = 0;
  heading = 0;

  obey(command) {
    if (typeof command === "number") this.walk(command);
    else if (typeof command === "string") this.turn(command);
    else if (command instanceof Jump) this.moveBy(command.across, command.up);
    else if (command instanceof Loop) {
      for (let i = 0; i < command.turns; i++) for (const each of command.body) this.obey(each);
    } else throw new TypeError("unknown command");
  }
  turn(direction) {
    let quarters = 0;
    switch (direction) {
      case "left": quarters = 3; break;
      case "right": quarters = 1; break;
      case "back": quarters = 2; break;
    }
    this.heading = (this.heading + quarters) % 4;
  }
  walk(distance) {
    switch (this.heading) {
      case 0: this.moveBy(0, distance); break;
      case 1: this.moveBy(distance, 0); break;
      case 2: this.moveBy(0, 1000 - distance); break;
      case 3: this.moveBy(1000 - distance, 0); break;
    }
    this.fuel += distance < 3 ? 1 : distance > 7 ? 5 : 2;
  }
  moveBy(dx, dy) {
    this.x = (this.x + dx) % 1000;
    this.y = (this.y + dy) % 1000;
  }
}

function commands(count, depth, random) {
  const result = [];
  for (let i = 0; i < count; i++) {
    const kind = random.below(depth > 0 ? 7 : 6);
    if (kind < 3) result.push(random.below(10));
    else if (kind < 5) result.push(random.pick(["left", "right", "back", "wait"]));
    else if (kind === 5) result.push(new Jump(random.below(20), random.below(20)));
    else result.push(new Loop(2 + random.below(2), commands(5, depth - 1, random)));
  }
  return result;
}

function patrol(laps) {
  const walker = new Robot();
  walker.obey(new Loop(laps, commands(60, 2, new harness.Random(19))));
  return harness.mix(harness.mix(walker.fuel, walker.x), walker.y);
}

harness.measure(patrol, { full: [8191, 998555], small: [2, 630838] });
