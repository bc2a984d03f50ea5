// Writes 50 MB of sales as CSV and reads them back: to and from a file, and then a string.
// The time of each step goes to standard error. Node has no CSV of its own, so this has a plain one.
const fs = require("fs");

const count = process.argv.includes("small") ? 200 : 600000;
const towns = ["Leeds", "Zürich", "Kraków", "Porto", "東京", "Cork", "Lyon"];
const [QUOTE, COMMA, NEWLINE, RETURN] = [34, 44, 10, 13];

function parse(text) {
  const rows = [];
  let row = [];
  let at = 0;
  while (at < text.length) {
    let end = at;
    if (text.charCodeAt(at) === QUOTE) {
      end = text.indexOf('"', at + 1);
      while (text.charCodeAt(end + 1) === QUOTE) end = text.indexOf('"', end + 2);
      if (end < 0) throw new Error("a quote is not closed");
      row.push(text.slice(at + 1, end++).replaceAll('""', '"'));
    } else {
      for (; end < text.length; end++) {
        const code = text.charCodeAt(end);
        if (code === COMMA || code === NEWLINE || code === RETURN) break;
      }
      row.push(text.slice(at, end));
    }
    if (text.charCodeAt(end) !== COMMA) {
      if (text.charCodeAt(end) === RETURN) end++;
      rows.push(row);
      row = [];
    }
    at = end + 1;
  }
  return rows;
}

const field = (value) =>
  typeof value === "string" && /[",\r\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value;
const format = (rows) => rows.map((row) => row.map(field).join(",")).join("\n") + "\n";

let state = 1931;
function below(limit) {
  state = (state * 48271) % 2147483647;
  return state % limit;
}

const note = () => (below(4) === 0 ? `Door ${below(500)},\nring "twice"` : `Delivered in ${below(90)} minutes`);

function sale(number) {
  const day = `2024-${10 + below(3)}-${10 + below(19)}`;
  const customer = `Customer ${below(1000000)}`;
  return [number, day, customer, towns[below(7)], `SKU-${below(100000)}`, below(100000) / 100, note()];
}

function time(title, work) {
  const start = performance.now();
  const result = work();
  console.error(`${title}: ${Math.round(performance.now() - start)} ms`);
  return result;
}

const checksum = (rows) => rows.reduce((sum, row) => sum + row.length + row[5].length + row.at(-1).length, 0);

const path = `${require("os").tmpdir()}/sales-${process.pid}.csv`;
const sales = Array.from({ length: count }, (_, index) => sale(index + 1));
time("write", () => fs.writeFileSync(path, format(sales)));
console.log(String(checksum(time("read", () => parse(fs.readFileSync(path, "utf8"))))));
fs.unlinkSync(path);

const text = time("format", () => format(sales));
console.log(String(text.length));
console.log(String(checksum(time("parse", () => parse(text)))));
