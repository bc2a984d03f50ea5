// Finds the first arrival of an earthquake in each seismometer's noisy trace, locates the source by
// a shrinking grid search on those times, and estimates its magnitude.

const scale = 600;

const rate = 50; // samples a second
const samples = 2500;
const waveSpeed = 6; // kilometres a second

let seed = 1906;
function chance() {
  seed = (seed * 48271) % 2147483647;
  return seed / 2147483647;
}

const stations = [[5, 10], [50, 2], [95, 15], [8, 55], [48, 47], [98, 60], [15, 95], [70, 97]]
  .map(([x, y]) => ({ x, y }));

function distanceFrom(station, x, y, depth) {
  const east = station.x - x;
  const north = station.y - y;
  return Math.sqrt(east * east + north * north + depth * depth);
}

// Ground noise and a slow drift, and then the ringing of a damped oscillator.
function makeTrace(onset, strength) {
  const trace = new Float64Array(samples);
  let drift = 0;
  let now = 0;
  let before = 0;
  for (let i = 0; i < samples; i++) {
    drift = 0.999 * drift + 0.2 * (chance() - 0.5);
    let next = 1.6 * now - 0.97 * before;
    if (i === onset) next = strength;
    before = now;
    now = next;
    trace[i] = now + drift + chance() - 0.5;
  }
  return trace;
}

function removeDrift(trace) {
  let lastIn = 0;
  let lastOut = 0;
  for (let i = 0; i < trace.length; i++) {
    const sample = trace[i];
    lastOut = 0.9 * (lastOut + sample - lastIn);
    lastIn = sample;
    trace[i] = lastOut;
  }
}

// The first sample at which the short-term energy far exceeds the long-term, or -1 if none does.
function onsetIn(trace) {
  const short = 10;
  const long = 250;
  const energy = new Float64Array(trace.length + 1);
  for (let i = 0; i < trace.length; i++) energy[i + 1] = energy[i] + trace[i] * trace[i];
  for (let i = long + short - 1; i < trace.length; i++) {
    const recent = (energy[i + 1] - energy[i + 1 - short]) / short;
    const usual = (energy[i + 1 - short] - energy[i + 1 - short - long]) / long;
    if (recent > 5 * usual) return i;
  }
  return -1;
}

function peakIn(trace, start) {
  const end = Math.min(start + 201, trace.length);
  let peak = 0;
  for (let i = start; i < end; i++) {
    if (Math.abs(trace[i]) > peak) peak = Math.abs(trace[i]);
  }
  return peak;
}

// The variance of the origin times that the arrivals imply for a source at this place.
function misfitOf(arrivals, x, y, depth) {
  let total = 0;
  let squares = 0;
  for (const each of arrivals) {
    const origin = each.time - distanceFrom(each.station, x, y, depth) / waveSpeed;
    total += origin;
    squares += origin * origin;
  }
  const mean = total / arrivals.length;
  return squares / arrivals.length - mean * mean;
}

function locate(arrivals) {
  let x = 50;
  let y = 50;
  let depth = 16;
  let least = Infinity;
  for (let step = 12; step > 0.05; step /= 2) {
    const centreX = x;
    const centreY = y;
    const centreDepth = depth;
    for (let i = -4; i <= 4; i++) {
      for (let j = -4; j <= 4; j++) {
        for (let k = -2; k <= 2; k++) {
          const z = Math.abs(centreDepth + k * step / 2);
          const misfit = misfitOf(arrivals, centreX + i * step, centreY + j * step, z);
          if (misfit < least) {
            least = misfit;
            x = centreX + i * step;
            y = centreY + j * step;
            depth = z;
          }
        }
      }
    }
  }
  return { x, y, depth };
}

let located = 0;
let picks = 0;
let totalMiss = 0;
let depthMiss = 0;
const magnitudes = new Array(5).fill(0);
for (let round = 0; round < scale; round++) {
  const x = 100 * chance();
  const y = 100 * chance();
  const depth = 3 + 25 * chance();
  const power = 60 / (0.002 + chance());
  const arrivals = [];
  for (const station of stations) {
    const distance = distanceFrom(station, x, y, depth);
    const trace = makeTrace(Math.round((12 + distance / waveSpeed) * rate) - 1, power / distance);
    removeDrift(trace);
    const onset = onsetIn(trace);
    if (onset < 0) continue;
    arrivals.push({ station, time: (onset + 1) / rate, peak: peakIn(trace, onset) });
  }
  picks += arrivals.length;
  if (arrivals.length < 5) continue;
  const source = locate(arrivals);
  located++;
  totalMiss += Math.hypot(x - source.x, y - source.y);
  depthMiss += Math.abs(depth - source.depth);
  let total = 0;
  for (const each of arrivals) {
    total += Math.log10(each.peak * distanceFrom(each.station, source.x, source.y, source.depth));
  }
  magnitudes[Math.max(1, Math.min(5, Math.floor(total / arrivals.length))) - 1]++;
}
console.log(`${picks} arrivals, ${located} of ${scale} earthquakes located`);
console.log(`mean miss ${(totalMiss / Math.max(1, located)).toFixed(3)} km`);
console.log(`mean miss in depth ${(depthMiss / Math.max(1, located)).toFixed(3)} km`);
magnitudes.forEach((count, i) => console.log(`magnitude ${i + 1}: ${count}`));
