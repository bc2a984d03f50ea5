// A Spanish tutor: conjugates regular, stem-changing and irregular verbs, sets drills, and works
// out what kind of mistake lies behind each wrong answer.

const scale = 540;

let seed = 1492;
function below(limit) {
  seed = (seed * 69621) % 2147483647;
  return seed % limit;
}
const anyOf = (choices) => choices[below(choices.length)];

const tenses = ["present", "preterite", "imperfect", "future", "subjunctive"];

const endings = (text) => text.split(" ");
const futureEndings = endings("é ás á emos éis án");
const strongEndings = endings("e iste o imos isteis ieron");
const arEndings = new Map([
  ["present", endings("o as a amos áis an")],
  ["preterite", endings("é aste ó amos asteis aron")],
  ["imperfect", endings("aba abas aba ábamos abais aban")],
  ["subjunctive", endings("e es e emos éis en")],
]);
const erEndings = new Map([
  ["present", endings("o es e emos éis en")],
  ["preterite", endings("í iste ió imos isteis ieron")],
  ["imperfect", endings("ía ías ía íamos íais ían")],
  ["subjunctive", endings("a as a amos áis an")],
]);
const irEndings = new Map([...erEndings, ["present", endings("o es e imos ís en")]]);

// Some consonants are written differently before an e, to keep their sound.
function join(stem, ending) {
  if (!(ending.startsWith("e") || ending.startsWith("é"))) return stem + ending;
  switch (stem.at(-1)) {
    case "c": return stem.slice(0, -1) + "qu" + ending;
    case "g": return stem + "u" + ending;
    case "z": return stem.slice(0, -1) + "c" + ending;
    default: return stem + ending;
  }
}

class Regular {
  constructor(infinitive) {
    this.infinitive = infinitive;
    this.root = infinitive.slice(0, -2);
    switch (infinitive.slice(-2)) {
      case "ar": this.table = arEndings; break;
      case "er": this.table = erEndings; break;
      case "ir": this.table = irEndings; break;
    }
  }
  stem(tense, person) { return this.root; }
  get futureStem() { return this.infinitive; }
  form(tense, person) {
    if (tense === "future") return this.futureStem + futureEndings[person];
    return join(this.stem(tense, person), this.table.get(tense)[person]);
  }
}

class Changing extends Regular {
  constructor(infinitive, vowel, diphthong) {
    super(infinitive);
    this.vowel = vowel;
    this.diphthong = diphthong;
  }
  stem(tense, person) {
    const stressed = person !== 3 && person !== 4;
    if (stressed && (tense === "present" || tense === "subjunctive")) {
      const place = this.root.lastIndexOf(this.vowel);
      return this.root.slice(0, place) + this.diphthong + this.root.slice(place + 1);
    }
    return this.root;
  }
}

class Strong extends Regular {
  constructor(infinitive, yoStem, pastStem, shortStem) {
    super(infinitive);
    this.yoStem = yoStem;
    this.pastStem = pastStem;
    this.shortStem = shortStem;
  }
  get futureStem() { return this.shortStem; }
  stem(tense, person) {
    const likeYo = tense === "subjunctive" || (tense === "present" && person === 0);
    return likeYo ? this.yoStem : this.root;
  }
  form(tense, person) {
    if (tense === "preterite") return this.pastStem + strongEndings[person];
    return super.form(tense, person);
  }
}

const verbs = [];
const plainVerbs = "hablar cantar buscar llegar cruzar tocar pagar comer beber vender vivir subir";
for (const each of plainVerbs.split(" ")) verbs.push(new Regular(each));
for (const each of "pensar cerrar empezar negar perder entender".split(" ")) {
  verbs.push(new Changing(each, "e", "ie"));
}
for (const each of "contar almorzar colgar volver mover".split(" ")) {
  verbs.push(new Changing(each, "o", "ue"));
}
for (const p of ["", "com", "pro", "su"]) {
  verbs.push(new Strong(`${p}poner`, `${p}pong`, `${p}pus`, `${p}pondr`));
}

const plainVowels = new Map([["á", "a"], ["é", "e"], ["í", "i"], ["ó", "o"]]);
function unaccented(word) {
  let text = "";
  for (const c of word) text += plainVowels.get(c) ?? c;
  return text;
}
const capitalized = (word) => word[0].toUpperCase() + word.slice(1);

function attempt(verb, tense, person) {
  switch (below(10)) {
    case 0: return unaccented(verb.form(tense, person));
    case 1: return new Regular(verb.infinitive).form(tense, person);
    case 2: return verb.form(tense, below(6));
    case 3: return verb.form(anyOf(tenses), person);
    case 4: return ` ${capitalized(verb.form(tense, person))} `;
    case 5: return verb.form(tense, person).replaceAll("v", "b");
    default: return verb.form(tense, person);
  }
}

function diagnose(typed, verb, tense, person) {
  const answer = typed.trim().toLowerCase();
  const wanted = verb.form(tense, person);
  if (answer === wanted) return "correct";
  if (unaccented(answer) === unaccented(wanted)) return "accent";
  if (answer === new Regular(verb.infinitive).form(tense, person)) return "too regular";
  for (const otherTense of tenses) {
    for (let otherPerson = 0; otherPerson < 6; otherPerson++) {
      if (answer === verb.form(otherTense, otherPerson)) {
        return otherTense === tense ? "wrong person" : "wrong tense";
      }
    }
  }
  return "spelling";
}

const verdicts = new Map();
const stumbles = new Map();
function count(key, tally) { tally.set(key, (tally.get(key) ?? 0) + 1); }

for (let drill = 0; drill < scale * 1000; drill++) {
  const asked = anyOf(verbs);
  const when = anyOf(tenses);
  const who = below(6);
  const verdict = diagnose(attempt(asked, when, who), asked, when, who);
  count(verdict, verdicts);
  if (verdict !== "correct") count(asked.form(when, who), stumbles);
}
for (const kind of [...verdicts.keys()].sort()) console.log(`${kind}: ${verdicts.get(kind)}`);
const hardest = [...stumbles].sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1));
for (const [form, times] of hardest.slice(0, 3)) console.log(`${form} missed ${times} times`);
