// Turns headlines in several alphabets into unique URL slugs, by the Unicode category of each character.

const scale = 55;

const dice = {
  state: 77,
  roll(sides) {
    this.state = (this.state * 1664525 + 1013904223) % 4294967296;
    return (Math.floor(this.state / 65536) % sides) + 1;
  },
  choose(options) { return options[this.roll(options.length) - 1]; },
};

const vocabulary = ["Café", "naïve", "Zürich", "Straße", "Año", "Αθήνα", "Москва", "東京", "news", "Market", "RISES",
  "of", "the", "2024", "€50", "x²", "re\u0301sume\u0301", "🎉", "don't", "C++", "Øresund", "weather", "½"];
const gaps = [" ", " ", " ", ", ", " — ", ": ", "\u00a0", "! "];
const plainSpelling = new Map([
  ["é", "e"], ["ï", "i"], ["ü", "u"], ["ß", "ss"], ["ñ", "n"], ["ø", "o"], ["€", "eur"], ["+", "p"],
]);
const stopWords = new Set(["of", "the"]);

function headline() {
  let text = dice.choose(vocabulary);
  for (let n = dice.roll(6); n > 0; n--) text += dice.choose(gaps) + dice.choose(vocabulary);
  return text;
}

function wordsIn(title) {
  const words = [];
  let word = "";
  for (const character of title.toLowerCase()) {
    if (plainSpelling.has(character)) {
      word += plainSpelling.get(character);
    } else if (/[\p{L}\p{Nd}]/u.test(character)) {
      word += character;
    } else if (/[\p{Z}\p{P}]/u.test(character)) {
      if (word) words.push(word);
      word = "";
    }
  }
  if (word) words.push(word);
  return words;
}

class Registry {
  #uses = new Map();
  get size() { return this.#uses.size; }
  slugFor(title) {
    const slug = wordsIn(title).filter((word) => !stopWords.has(word)).join("-") || "untitled";
    const count = (this.#uses.get(slug) ?? 0) + 1;
    this.#uses.set(slug, count);
    return count === 1 ? slug : `${slug}-${count}`;
  }
}

let checksum = 0;
let distinct = 0;
let latest = "";
for (let round = 0; round < scale; round++) {
  const site = new Registry();
  for (let i = 0; i < 2000; i++) {
    latest = site.slugFor(headline());
    for (const character of latest) checksum = (checksum * 31 + character.codePointAt(0)) % 1000003;
  }
  distinct += site.size;
}
console.log(`distinct ${distinct}, checksum ${checksum}`);
console.log(`latest ${latest}`);
