// Measures the energy, clipping and level crossings of sound clips that are kept in primitive arrays.

const scale = 150;

const clipOfPitch = (pitch) => Int32Array.from({ length: 8000 }, (_, i) => ((i * pitch) % 2001) - 1000);

function energyOf(samples) {
  let sum = 0;
  for (const sample of samples) sum += Math.abs(sample);
  return sum;
}

function countLouder(samples, limit) {
  let count = 0;
  for (const sample of samples) if (Math.abs(sample) > limit) count++;
  return count;
}

function crossingsIn(samples, level) {
  let count = 0;
  let previous = level;
  for (const sample of samples) {
    if (previous < level && sample >= level) count++;
    previous = sample;
  }
  return count;
}

const clips = Array.from({ length: 16 }, (_, n) => clipOfPitch((n + 1) * 11));
let energy = 0;
let clipped = 0;
let crossings = 0;
for (let level = 1; level <= scale; level++) {
  for (const clip of clips) {
    energy += energyOf(clip);
    clipped += countLouder(clip, 1000 - level);
    crossings += crossingsIn(clip, level - 1);
  }
}
console.log(`energy ${energy}, ${clipped} samples clipped, ${crossings} crossings`);
