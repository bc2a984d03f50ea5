// Decodes airfield weather reports in the METAR code, rejects the garbled ones, reads the rest out
// in plain words, and counts how often each airfield was fit for visual flight.

const scale = 370;

let seed = 1968;
function roll(sides) {
  seed = (seed * 16807) % 2147483647;
  return 1 + (seed % sides);
}
const pick = choices => choices[roll(choices.length) - 1];

class Garbled extends Error {
  constructor(message, group) {
    super(message);
    this.group = group;
  }
}
class Implausible extends Garbled {}

const stations = ["EGLL", "EHAM", "LFPG", "EDDF", "LSZH", "ENGM", "EIDW", "LEMD"];
const covers = ["FEW", "SCT", "BKN", "OVC"];
const phenomena = new Map([
  ["RA", "rain"], ["SN", "snow"], ["DZ", "drizzle"], ["FG", "fog"], ["BR", "mist"],
  ["SH", "showers of"], ["TS", "thunder and"], ["FZ", "freezing"],
]);

const pad = (number, width) => String(number).padStart(width, "0");
const celsius = t => (t < 0 ? "M" + pad(-t, 2) : pad(t, 2));

function randomReport() {
  let text = `${pick(stations)} ${pad(roll(28), 2)}${pad(roll(24) - 1, 2)}50Z `;
  const knots = roll(25);
  text += pad(10 * roll(36), 3) + pad(knots, 2);
  if (roll(5) === 1) text += "G" + pad(knots + 9 + roll(10), 2);
  text += "KT " + (roll(3) === 1 ? pad(100 * roll(80), 4) : "9999");
  if (roll(3) === 1) {
    text += pick([" ", " -", " +"]) + pick(["RA", "SHRA", "TSRA", "SN", "FZDZ", "BR"]);
  }
  let height = 0;
  for (let layers = roll(4) - 1; layers > 0; layers--) {
    height += roll(30);
    text += " " + pick(covers) + pad(height, 3);
  }
  const warmth = roll(36) - 9;
  text += ` ${celsius(warmth)}/${celsius(warmth + 2 - roll(12))} Q${pad(980 + roll(55), 4)}`;
  if (roll(15) > 1) return text;
  const place = 5 + roll(text.length - 5);
  return text.slice(0, place - 1) + "#" + text.slice(place);
}

function numberIn(group, start, count) {
  const digits = group.slice(start, start + count);
  if (digits.length < count || !/^\d+$/.test(digits)) throw new Garbled("digits expected", group);
  return Number(digits);
}

function degreesIn(group) {
  return group.startsWith("M") ? -numberIn(group, 1, 2) : numberIn(group, 0, 2);
}

function weatherIn(group) {
  let words = "";
  switch (group[0]) {
    case "-": words = " light"; break;
    case "+": words = " heavy"; break;
  }
  for (let place = words === "" ? 0 : 1; place < group.length; place += 2) {
    const meaning = phenomena.get(group.slice(place, place + 2));
    if (meaning === undefined) throw new Garbled("unknown group", group);
    words += " " + meaning;
  }
  return words;
}

class Report {
  gust = 0;
  visibility = 9999;
  cloudBase = Infinity;

  constructor(text) {
    const groups = text.split(" ");
    this.station = groups.shift();
    this.spoken = this.station;
    for (const group of groups) this.spoken += "," + this.read(group);
  }
  read(group) {
    if (group.endsWith("KT")) {
      const bearing = numberIn(group, 0, 3);
      const knots = numberIn(group, 3, 2);
      this.gust = group.includes("G") ? numberIn(group, 6, 2) : knots;
      return ` wind ${bearing} degrees ${knots} knots`;
    }
    if (group.length === 7 && group.endsWith("Z")) return ` at ${numberIn(group, 2, 4)} hours`;
    if (group.includes("/")) {
      const halves = group.split("/");
      const warmth = degreesIn(halves[0]);
      const dewPoint = degreesIn(halves[1]);
      if (dewPoint > warmth) throw new Implausible("dew point too high", group);
      return ` temperature ${warmth} dew point ${dewPoint}`;
    }
    if (group.startsWith("Q")) return ` pressure ${numberIn(group, 1, 4)}`;
    if (group[0] >= "0" && group[0] <= "9") {
      this.visibility = numberIn(group, 0, 4);
      return ` visibility ${this.visibility} metres`;
    }
    switch (group.slice(0, 3)) {
      case "FEW": case "SCT":
        return ` cloud at ${100 * numberIn(group, 3, 3)} feet`;
      case "BKN": case "OVC": {
        const feet = 100 * numberIn(group, 3, 3);
        this.cloudBase = Math.min(this.cloudBase, feet);
        return ` ceiling ${feet} feet`;
      }
      default:
        return weatherIn(group);
    }
  }
  get category() {
    if (this.cloudBase < 1000 || this.visibility < 5000) return "instrument";
    return this.cloudBase <= 3000 || this.visibility <= 8000 ? "marginal" : "visual";
  }
}

function count(key, tally) { tally.set(key, (tally.get(key) ?? 0) + 1); }

const categories = new Map();
const faults = new Map();
let letters = 0;
let windiest = new Report("NONE");
for (let i = 0; i < scale * 500; i++) {
  try {
    const report = new Report(randomReport());
    count(`${report.station} ${report.category}`, categories);
    letters += report.spoken.length;
    if (report.gust > windiest.gust) windiest = report;
  } catch (problem) {
    if (problem instanceof Implausible) count("implausible", faults);
    else if (problem instanceof Garbled) count(problem.message, faults);
    else throw problem;
  }
}
for (const code of stations.toSorted()) {
  const visual = categories.get(`${code} visual`) ?? 0;
  const instrument = categories.get(`${code} instrument`) ?? 0;
  console.log(`${code}: ${visual} visual, ${instrument} instrument`);
}
for (const [fault, number] of faults) console.log(`${fault}: ${number}`);
console.log(`${letters} letters read out`);
console.log(windiest.spoken);
