// The twin of orbits.grace.
"use strict";
const harness = require("./harness");

class Vector {
  constructor(x, y, z) {
    this.x = x;
    this.y = y;
    this.z = z;
  }
  plus(other) {
    return new Vector(this.x + other.x, this.y + other.y, this.z + other.z);
  }
  minus(other) {
    return new Vector(this.x - other.x, this.y - other.y, this.z - other.z);
  }
  times(factor) {
    return new Vector(this.x * factor, this.y * factor, this.z * factor);
  }
  squaredLength() {
    return this.x * this.x + this.y * this.y + this.z * this.z;
  }
}

class Body {
  constructor(mass, position, velocity) {
    this.mass = mass;
    this.position = position;
    this.velocity = velocity;
  }
  attract(other, time) {
    const offset = this.position.minus(other.position);
    const squared = offset.squaredLength();
    const strength = time / (squared * Math.sqrt(squared));
    this.velocity = this.velocity.minus(offset.times(other.mass * strength));
    other.velocity = other.velocity.plus(offset.times(this.mass * strength));
  }
  move(time) {
    this.position = this.position.plus(this.velocity.times(time));
  }
}

function solarSystem() {
  const system = [new Body(40, new Vector(0, 0, 0), new Vector(0, 0, 0))];
  for (let n = 1; n <= 5; n++) {
    const radius = n * 2.5;
    const speed = Math.sqrt(40 / radius);
    system.push(new Body(0.01 / n, new Vector(radius, 0, n / 10), new Vector(0, speed, 0.01)));
  }
  return system;
}

function simulate(steps) {
  const bodies = solarSystem();
  for (let step = 0; step < steps; step++) {
    for (let i = 0; i < bodies.length; i++) {
      for (let j = i + 1; j < bodies.length; j++) bodies[i].attract(bodies[j], 0.01);
    }
    for (const body of bodies) body.move(0.01);
  }
  return Math.floor(bodies.reduce((sum, body) => sum + body.position.squaredLength(), 0) * 1e6);
}

harness.measure(simulate, { full: [35000, 360900390], small: [10, 344266640] });
