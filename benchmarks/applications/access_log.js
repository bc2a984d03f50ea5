// Parses a web server's access log with regular expressions, and totals the traffic by route and by hour.

const scale = 45;

let seed = 2024;
function below(limit) {
  seed = (seed * 16807) % 2147483647;
  return seed % limit;
}
const oneOf = (choices) => choices[below(choices.length)];

const verbs = ["GET", "GET", "GET", "POST", "PUT", "DELETE"];
const sections = ["users", "orders", "articles", "images", "search"];
const statuses = [200, 200, 200, 200, 301, 304, 404, 500];
const agents = ["Mozilla/5.0 (X11; Linux) Firefox/128.0", "curl/8.5.0", "ExampleBot/2.1", "Mozilla/5.0 Safari/605.1"];

function logLine() {
  const client = `10.0.${below(8)}.${below(250)}`;
  const time = `${10 + below(14)}:${10 + below(50)}:${10 + below(50)}`;
  let path = `/${oneOf(sections)}/${below(5000)}`;
  if (below(3) === 0) path += `?page=${below(20)}&size=${below(100)}`;
  const request = `${oneOf(verbs)} ${path} HTTP/1.1`;
  const line = `${client} - - [12/Mar/2024:${time}] "${request}" ${oneOf(statuses)} ${below(9000)} "${oneOf(agents)}"`;
  return below(40) === 0 ? line.slice(0, 50) : line;
}

const entryFormat = /^(\S+) - - \[[^:]+:(\d\d):[^\]]+\] "(\w+) (\S+) [^"]*" (\d{3}) (\d+) "([^"]*)"$/;
const sectionFormat = /^\/[a-z]+/;
const parameterFormat = /[?&](\w+)=(\d+)/g;
const robotFormat = /bot|curl|spider/i;

const bytesByRoute = new Map();
const errorsByHour = new Map();
const parameterTotals = new Map();
const visitors = new Set();
let malformed = 0;

function increase(table, key, amount) {
  table.set(key, (table.get(key) ?? 0) + amount);
}

function record(line) {
  const entry = entryFormat.exec(line);
  if (!entry) {
    malformed++;
    return;
  }
  const path = entry[4];
  const section = sectionFormat.exec(path)?.[0] ?? "/";
  increase(bytesByRoute, `${entry[3]} ${section}`, Number(entry[6]));
  if (Number(entry[5]) >= 400) increase(errorsByHour, entry[2], 1);
  for (const parameter of path.matchAll(parameterFormat)) increase(parameterTotals, parameter[1], Number(parameter[2]));
  if (!robotFormat.test(entry[7])) visitors.add(entry[1]);
}

function topThree(table) {
  const ranked = [...table].sort((a, b) => b[1] - a[1]);
  return ranked.slice(0, 3).map(([key, value]) => ` ${key}=${value}`).join("");
}

for (let i = 0; i < scale * 5000; i++) record(logLine());

console.log(`visitors ${visitors.size}, malformed ${malformed}`);
console.log(`routes${topThree(bytesByRoute)}`);
console.log(`errors${topThree(errorsByHour)}`);
console.log(`parameters${topThree(parameterTotals)}`);
