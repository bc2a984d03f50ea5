// Writes 50 MB of orders as JSON and reads them back: to and from a file, and then a string.
// The time of each step goes to standard error.
const fs = require("fs");

const count = process.argv.includes("small") ? 200 : 150000;
const towns = ["Leeds", "Zürich", "Kraków", "Porto", "東京", "Cork", "Lyon"];
const states = ["open", "paid", "sent", "returned"];

let state = 1931;
function below(limit) {
  state = (state * 48271) % 2147483647;
  return state % limit;
}

const item = () => ({ code: `SKU-${below(100000)}`, count: 1 + below(9), price: below(100000) / 100 });

const order = (number) => ({
  id: number,
  customer: `Customer number ${below(1000000)}`,
  town: towns[below(7)],
  state: states[below(4)],
  urgent: below(5) === 0,
  coupon: null,
  place: [below(1000000) / 7001, below(1000000) / 11003],
  note: `Leave it at door ${below(500)},\nand ring "twice" if nobody answers`,
  items: [item(), item()],
});

function time(title, work) {
  const start = performance.now();
  const result = work();
  console.error(`${title}: ${Math.round(performance.now() - start)} ms`);
  return result;
}

const checksum = (orders) => orders.reduce((sum, each) => sum + each.items.at(-1).count + each.note.length, 0);

const path = `${require("os").tmpdir()}/orders-${process.pid}.json`;
const orders = Array.from({ length: count }, (_, index) => order(index + 1));
time("write", () => fs.writeFileSync(path, JSON.stringify(orders) + "\n"));
console.log(String(checksum(time("read", () => JSON.parse(fs.readFileSync(path, "utf8"))))));
fs.unlinkSync(path);

const text = time("format", () => JSON.stringify(orders));
console.log(String(text.length));
console.log(String(checksum(time("parse", () => JSON.parse(text)))));
