// Merges the reference lists of many papers. It reads citations typed in two styles, recognises
// the same work despite capitals and slips of the finger, and writes one sorted bibliography.

const scale = 82;

let seed = 1665;
function roll(sides) {
  seed = (seed * 69621) % 2147483647;
  return 1 + (seed % sides);
}
const pick = choices => choices[roll(choices.length) - 1];

const stems = "Ander Berg Carl Dahl Eriks Fred Gustav Hol Ivar Jans Karls Lind Mal Nor Ol"
  .split(" ");
const endings = ["son", "sen", "man", "berg", "gren", "quist"];
const topics = ("growth decay migration salmon lichen glacier sediment pollen northern coastal " +
  "seasonal rapid survey model evidence patterns lakes forests winter nitrogen").split(" ");
const smallWords = new Set(["of", "in", "the", "and", "on"]);
const links = ["of", "in", "and", "on the"];
const journals = ["Polar Research", "Boreal Ecology Letters", "Journal of Field Studies"];

const capitalized = word => word.charAt(0).toUpperCase() + word.slice(1);

class Work {
  constructor(authors, year, title, journal) {
    this.authors = authors;
    this.year = year;
    this.title = title;
    this.journal = journal;
    this.citations = 1;
  }
}

function randomWork() {
  const people = Array.from({ length: roll(3) }, () => (
    { surname: pick(stems) + pick(endings), initial: pick("ABEGHJKLMS") }));
  const phrases = Array.from({ length: 1 + roll(2) }, () => `${pick(topics)} ${pick(topics)}`);
  const title = phrases.join(` ${pick(links)} `);
  return new Work(people, 1990 + roll(20), title, pick(journals));
}

function headline(title) {
  return title.split(" ").map(word => (smallWords.has(word) ? word : capitalized(word))).join(" ");
}

function cite(work) {
  let title = work.title;
  if (roll(8) === 1) {
    const slip = roll(title.length);
    title = title.slice(0, slip - 1) + title.slice(slip);
  }
  if (roll(2) === 1) {
    const names = work.authors.map(a => `${a.surname.toUpperCase()}, ${a.initial}.`).join("; ");
    return `${names} (${work.year}). ${title}. ${work.journal}.`;
  }
  const names = work.authors.map(a => `${a.initial}. ${a.surname}`).join(" and ");
  return `${names}, "${headline(title)}", ${work.journal}, ${work.year}`;
}

function readAuthorDate(line) {
  const bracket = line.indexOf("(");
  const people = line.slice(0, bracket).split(";").map(each => {
    const parts = each.split(",");
    return { surname: capitalized(parts[0].trim().toLowerCase()), initial: parts[1].trim()[0] };
  });
  const rest = line.slice(bracket + 8).split(".");
  const year = Number(line.slice(bracket + 1, bracket + 5));
  return new Work(people, year, rest[0].trim(), rest[1].trim());
}

function readQuoted(line) {
  const opening = line.indexOf('"');
  const closing = line.lastIndexOf('"');
  const people = line.slice(0, opening - 2).split(" and ").map(each => (
    { surname: each.slice(3), initial: each[0] }));
  const rest = line.slice(closing + 2).split(",");
  const title = line.slice(opening + 1, closing).toLowerCase();
  return new Work(people, Number(rest[1].trim()), title, rest[0].trim());
}

function trigramsOf(title) {
  const letters = title.replace(/[^a-z]/gi, "");
  const trigrams = new Set();
  for (let i = 0; i + 3 <= letters.length; i++) trigrams.add(letters.slice(i, i + 3));
  return trigrams;
}

function resembles(one, other) {
  if (one === other) return true;
  const these = trigramsOf(one);
  const those = trigramsOf(other);
  return 2 * these.intersection(those).size > 0.75 * (these.size + those.size);
}

function merge(lines) {
  const shelves = new Map();
  const merged = [];
  for (const line of lines) {
    const work = line.includes('"') ? readQuoted(line) : readAuthorDate(line);
    const key = `${work.authors[0].surname} ${work.year}`;
    const shelf = shelves.get(key) ?? [];
    const known = shelf.find(each => resembles(each.title, work.title));
    if (known) {
      known.citations++;
    } else {
      shelf.push(work);
      shelves.set(key, shelf);
      merged.push(work);
    }
  }
  return merged;
}

function entryFor(work) {
  const lead = work.authors[0].surname;
  let names;
  switch (work.authors.length) {
    case 1: names = lead; break;
    case 2: names = `${lead} & ${work.authors[1].surname}`; break;
    default: names = `${lead} et al.`;
  }
  const words = work.journal.split(" ").filter(word => !smallWords.has(word));
  const journal = words.map(word => word.slice(0, 4)).join(". ");
  return `${names} ${work.year}: ${headline(work.title)}. ${journal}. [${work.citations}]`;
}

let entries = 0;
let letterCount = 0;
let mostCited = 0;
let firstEntry = "";
for (let round = 0; round < scale; round++) {
  const works = Array.from({ length: 300 }, randomWork);
  const merged = merge(Array.from({ length: 1000 }, () => cite(works[roll(roll(300)) - 1])));
  const page = merged.map(entryFor).sort();
  entries += page.length;
  letterCount += page.join("\n").length;
  mostCited = merged.reduce((most, each) => Math.max(most, each.citations), mostCited);
  firstEntry = page[0];
}
console.log(`${1000 * scale} citations of ${entries} works`);
console.log(`${letterCount} characters of bibliography`);
console.log(`most cited ${mostCited} times`);
console.log(firstEntry);
