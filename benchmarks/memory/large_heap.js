// A library's catalogue of about 1 GB, whose titles are lent and replaced in no particular order.
// The longest stall goes to standard error.

const count = process.argv.includes("small") ? 2000 : 4000000;

class Copy {
  constructor(shelf) {
    this.shelf = shelf;
    this.loans = 0;
  }
}

class Title {
  constructor(number) {
    this.name = `collected works, part ${number}`;
    this.copies = [new Copy(number % 900), new Copy(number % 70), new Copy(number % 11)];
  }
}

let lastSeen = performance.now();
let longestStall = 0;
function watchClock(step) {
  if (step % 500 === 0) {
    const now = performance.now();
    longestStall = Math.max(longestStall, now - lastSeen);
    lastSeen = now;
  }
}

const catalogue = [];
for (let number = 1; number <= count; number++) {
  catalogue.push(new Title(number));
  watchClock(number);
}

let state = 1931;
let checksum = 0;
for (let step = 1; step <= count; step++) {
  state = (state * 48271) % 2147483647;
  const place = state % count;
  const lent = catalogue[place].copies[step % 3];
  lent.loans += 1;
  checksum = (checksum + lent.shelf + lent.loans) % 1000003;
  if (step % 2 === 0) catalogue[place] = new Title(count + step);
  watchClock(step);
}
console.log(String(checksum));
console.error(`the longest stall was ${Math.ceil(longestStall)} ms`);
