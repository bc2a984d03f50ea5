// The twin of shapes.grace.
"use strict";
const harness = require("./harness");

class Sprite {
  constructor(random) {
    this.x = random.below(400);
    this.y = random.below(400);
    this.dx = random.below(9) - 4;
    this.dy = random.below(9) - 4;
  }
  compactness() {
    return this.area() / (this.perimeter() * this.perimeter());
  }
  move() {
    this.x += this.dx;
    this.y += this.dy;
    if (this.x < this.reach() || this.x + this.reach() > 400) this.dx = this.x < 200 ? 3 : -3;
    if (this.y < this.reach() || this.y + this.reach() > 400) this.dy = this.y < 200 ? 2 : -2;
  }
}

class Circle extends Sprite {
  constructor(radius, random) {
    super(random);
    this.radius = radius;
  }
  reach() { return this.radius; }
  area() { return 3.14159 * this.radius * this.radius; }
  perimeter() { return 6.28318 * this.radius; }
  covers(px, py) {
    return (px - this.x) * (px - this.x) + (py - this.y) * (py - this.y) <= this.radius * this.radius;
  }
}

class Box extends Sprite {
  constructor(width, height, random) {
    super(random);
    this.width = width;
    this.height = height;
  }
  reach() { return Math.max(this.width, this.height); }
  area() { return 4 * this.width * this.height; }
  perimeter() { return 4 * (this.width + this.height); }
  covers(px, py) { return Math.abs(px - this.x) <= this.width && Math.abs(py - this.y) <= this.height; }
}

class Diamond extends Sprite {
  constructor(radius, random) {
    super(random);
    this.radius = radius;
  }
  reach() { return this.radius; }
  area() { return 2 * this.radius * this.radius; }
  perimeter() { return 5.65685 * this.radius; }
  covers(px, py) { return Math.abs(px - this.x) + Math.abs(py - this.y) <= this.radius; }
}

function animate(frames) {
  const random = new harness.Random(5);
  const sprites = [];
  for (let i = 0; i < 30; i++) {
    sprites.push(new Circle(10 + random.below(40), random));
    sprites.push(new Box(10 + random.below(30), 10 + random.below(30), random));
    sprites.push(new Diamond(10 + random.below(50), random));
  }
  let score = 0;
  for (let frame = 1; frame <= frames; frame++) {
    for (const each of sprites) {
      each.move();
      if (each.covers(frame % 400, 200)) score += each.area();
      score += each.compactness();
    }
  }
  return Math.floor(score);
}

harness.measure(animate, { full: [10000, 71117833], small: [3, 51623] });
