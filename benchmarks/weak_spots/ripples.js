// Lets drops fall on a still pond, and follows the ripples with the wave equation on a grid of nested lists.

const scale = 340;
const side = 200;

const stillWater = () => Array.from({ length: side }, () => new Array(side).fill(0));

// Overwrites the heights of the last moment with those of the next.
function advance(present, past) {
  for (let y = 1; y < side - 1; y++) {
    const north = present[y - 1];
    const row = present[y];
    const south = present[y + 1];
    const target = past[y];
    for (let x = 1; x < side - 1; x++) {
      const around = north[x] + south[x] + row[x - 1] + row[x + 1];
      target[x] = (around / 2 - target[x]) * 0.995;
    }
  }
}

let heights = stillWater();
let earlier = stillWater();
for (let drop = 1; drop <= scale; drop++) {
  heights[((drop * 71) % (side - 2)) + 1][((drop * 113) % (side - 2)) + 1] = -50;
  for (let step = 0; step < 15; step++) {
    advance(heights, earlier);
    [heights, earlier] = [earlier, heights];
  }
}

let energy = 0;
for (const row of heights) for (const height of row) energy += height * height;
console.log(`energy ${energy.toFixed(3)}`);
