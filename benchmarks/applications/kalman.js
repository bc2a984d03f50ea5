// Tracks drifting boats from noisy position fixes with a Kalman filter, using a small matrix class.

const scale = 140;

let noiseState = 4711;
function uniform() {
  noiseState = (noiseState * 48271) % 2147483647;
  return noiseState / 2147483647;
}
const noise = (spread) => (uniform() + uniform() + uniform() - 1.5) * 2 * spread;

class Matrix {
  constructor(rows, columns, values = new Array(rows * columns).fill(0)) {
    this.rows = rows;
    this.columns = columns;
    this.values = values;
  }
  at(row, column) { return this.values[row * this.columns + column]; }
  put(row, column, value) { this.values[row * this.columns + column] = value; }
  map(change) { return new Matrix(this.rows, this.columns, this.values.map(change)); }
  plus(other) { return this.map((value, i) => value + other.values[i]); }
  minus(other) { return this.map((value, i) => value - other.values[i]); }
  scaled(factor) { return this.map((value) => value * factor); }
  times(other) {
    const result = new Matrix(this.rows, other.columns);
    for (let i = 0; i < this.rows; i++) {
      for (let j = 0; j < other.columns; j++) {
        let sum = 0;
        for (let k = 0; k < this.columns; k++) sum += this.at(i, k) * other.at(k, j);
        result.put(i, j, sum);
      }
    }
    return result;
  }
  transpose() {
    const result = new Matrix(this.columns, this.rows);
    for (let i = 0; i < this.rows; i++) {
      for (let j = 0; j < this.columns; j++) result.put(j, i, this.at(i, j));
    }
    return result;
  }
}

function identity(n) {
  const result = new Matrix(n, n);
  for (let i = 0; i < n; i++) result.put(i, i, 1);
  return result;
}

function inverseOf2By2(square) {
  const [a, b, c, d] = square.values;
  return new Matrix(2, 2, [d, -b, -c, a]).scaled(1 / (a * d - b * c));
}

const step = 0.5;
const motion = new Matrix(4, 4, [[1, 0, step, 0], [0, 1, 0, step], [0, 0, 1, 0], [0, 0, 0, 1]].flat());
const sensor = new Matrix(2, 4, [[1, 0, 0, 0], [0, 1, 0, 0]].flat());
const motionNoise = identity(4).scaled(0.01);
const sensorNoise = identity(2).scaled(9);

class Tracker {
  state = new Matrix(4, 1);
  covariance = identity(4).scaled(100);

  get position() { return { x: this.state.at(0, 0), y: this.state.at(1, 0) }; }

  predict() {
    this.state = motion.times(this.state);
    this.covariance = motion.times(this.covariance).times(motion.transpose()).plus(motionNoise);
  }

  correct(fix) {
    const surprise = new Matrix(2, 1, [fix.x, fix.y]).minus(sensor.times(this.state));
    const crossCovariance = this.covariance.times(sensor.transpose());
    const gain = crossCovariance.times(inverseOf2By2(sensor.times(crossCovariance).plus(sensorNoise)));
    this.state = this.state.plus(gain.times(surprise));
    this.covariance = identity(4).minus(gain.times(sensor)).times(this.covariance);
  }
}

const distance = (a, b) => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);

const fixesPerBoat = 500;
let rawError = 0;
let filteredError = 0;
for (let round = 0; round < scale; round++) {
  const filter = new Tracker();
  let boat = { x: noise(10), y: noise(10) };
  let velocity = { x: noise(2), y: noise(2) };
  for (let i = 0; i < fixesPerBoat; i++) {
    velocity = { x: velocity.x + noise(0.1), y: velocity.y + noise(0.1) };
    boat = { x: boat.x + velocity.x * step, y: boat.y + velocity.y * step };
    const fix = { x: boat.x + noise(3), y: boat.y + noise(3) };
    filter.predict();
    filter.correct(fix);
    rawError += distance(fix, boat);
    filteredError += distance(filter.position, boat);
  }
}
console.log(`fixes ${scale * fixesPerBoat}`);
console.log(`raw error ${rawError.toFixed(2)}, filtered error ${filteredError.toFixed(2)}`);
