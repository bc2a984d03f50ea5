// Marks the sums of two squares in a very long list of Booleans, and finds the widest gap between them.

const scale = 280;
const limit = scale * 250000;

const isSum = new Uint8Array(limit + 1);

for (let larger = 1; larger * larger <= limit; larger++) {
  const square = larger * larger;
  const last = Math.min(larger, Math.floor(Math.sqrt(limit - square)));
  for (let smaller = 0; smaller <= last; smaller++) isSum[square + smaller * smaller] = 1;
}

let count = 0;
let previous = 0;
let widest = 0;
for (let n = 1; n <= limit; n++) {
  if (isSum[n]) {
    count++;
    widest = Math.max(widest, n - previous);
    previous = n;
  }
}
console.log(`${count} sums up to ${limit}, at most ${widest} apart`);
