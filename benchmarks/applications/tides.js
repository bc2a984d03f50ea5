// Fits harmonic constituents to two months of a harbour's tide gauge, predicts the next month's
// high and low waters, and counts the hours in which a ship could cross the bar.

const scale = 160;

let seed = 1872;
function chance() {
  seed = (seed * 69621) % 2147483647;
  return seed / 2147483647;
}

// The speed is in degrees an hour, and the typical amplitude in metres.
function constituent(name, degrees, typical) {
  return { name, speed: (degrees * Math.PI) / 180, typical };
}

const constituents = [
  constituent("M2", 28.984104, 1.8),
  constituent("S2", 30, 0.6),
  constituent("N2", 28.43973, 0.35),
  constituent("K1", 15.041069, 0.2),
  constituent("O1", 13.943036, 0.15),
  constituent("M4", 57.968208, 0.1),
];

class Wave {
  constructor(source) {
    this.speed = source.speed;
    this.inPhase = 0;
    this.quadrature = 0;
  }
  get amplitude() {
    return Math.sqrt(this.inPhase * this.inPhase + this.quadrature * this.quadrature);
  }
  heightAt(hour) {
    const { speed, inPhase, quadrature } = this;
    return inPhase * Math.cos(speed * hour) + quadrature * Math.sin(speed * hour);
  }
  rateAt(hour) {
    const { speed, inPhase, quadrature } = this;
    return speed * (quadrature * Math.cos(speed * hour) - inPhase * Math.sin(speed * hour));
  }
}

class Tide {
  constructor(meanLevel) {
    this.meanLevel = meanLevel;
    this.waves = constituents.map((each) => new Wave(each));
  }
  heightAt(hour) {
    let height = this.meanLevel;
    for (const wave of this.waves) height += wave.heightAt(hour);
    return height;
  }
  rateAt(hour) {
    let rate = 0;
    for (const wave of this.waves) rate += wave.rateAt(hour);
    return rate;
  }
}

function randomHarbour() {
  const tide = new Tide(3 + chance());
  tide.waves.forEach((wave, i) => {
    const amplitude = constituents[i].typical * (0.5 + chance());
    const phase = 2 * Math.PI * chance();
    wave.inPhase = amplitude * Math.cos(phase);
    wave.quadrature = amplitude * Math.sin(phase);
  });
  return tide;
}

// Hourly readings, disturbed by a surge that the weather builds up and lets go.
function gaugeOf(tide, count) {
  const readings = [];
  let surge = 0;
  for (let hour = 1; hour <= count; hour++) {
    surge = 0.95 * surge + 0.1 * (chance() - 0.5);
    readings.push(tide.heightAt(hour) + surge);
  }
  return readings;
}

// Each wave in turn takes what it can explain from the residue, until little changes.
function fit(readings) {
  const count = readings.length;
  const mean = readings.reduce((sum, each) => sum + each, 0) / count;
  const residue = readings.map((each) => each - mean);
  const tide = new Tide(mean);
  let change;
  do {
    change = 0;
    for (const wave of tide.waves) {
      let a = 0;
      let b = 0;
      for (let hour = 1; hour <= count; hour++) {
        a += residue[hour - 1] * Math.cos(wave.speed * hour);
        b += residue[hour - 1] * Math.sin(wave.speed * hour);
      }
      a = (2 * a) / count;
      b = (2 * b) / count;
      for (let hour = 1; hour <= count; hour++) {
        residue[hour - 1] -= a * Math.cos(wave.speed * hour) + b * Math.sin(wave.speed * hour);
      }
      wave.inPhase += a;
      wave.quadrature += b;
      change = Math.max(change, Math.abs(a) + Math.abs(b));
    }
  } while (change > 0.001);
  return tide;
}

function zeroOf(curve, low, high) {
  const startsAbove = curve(low) > 0;
  while (high - low > 0.002) {
    const mid = (low + high) / 2;
    if (curve(mid) > 0 === startsAbove) low = mid;
    else high = mid;
  }
  return (low + high) / 2;
}

function zerosOf(curve, start, end) {
  const times = [];
  let before = curve(start);
  for (let hour = start + 1; hour <= end; hour++) {
    const now = curve(hour);
    if (before * now < 0) times.push(zeroOf(curve, hour - 1, hour));
    before = now;
  }
  return times;
}

let turns = 0;
let highest = 0;
let totalMiss = 0;
let openHours = 0;
let lunarAmplitude = 0;
for (let round = 0; round < scale; round++) {
  const actual = randomHarbour();
  const model = fit(gaugeOf(actual, 1440));
  lunarAmplitude += model.waves[0].amplitude;
  for (const time of zerosOf((t) => model.rateAt(t), 1440, 2160)) {
    const predicted = model.heightAt(time);
    turns++;
    highest = Math.max(highest, predicted);
    totalMiss += Math.abs(predicted - actual.heightAt(time));
  }
  let opened = 1440;
  for (const time of zerosOf((t) => model.heightAt(t) - 4.2, 1440, 2160)) {
    if (model.rateAt(time) > 0) opened = time;
    else openHours += time - opened;
  }
}
console.log(`high and low waters ${turns}`);
console.log(`highest ${highest.toFixed(3)} m`);
console.log(`mean miss ${((1000 * totalMiss) / turns).toFixed(2)} mm`);
console.log(`mean ${constituents[0].name} amplitude ${(lunarAmplitude / scale).toFixed(3)} m`);
console.log(`bar open ${Math.round(openHours)} hours`);
