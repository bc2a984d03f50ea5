// Reads the amounts that are written out in words on cheques, by matching each word against 32 keywords.

const scale = 180;
const units = ("one two three four five six seven eight nine ten " +
  "eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen").split(" ");
const tens = "twenty thirty forty fifty sixty seventy eighty ninety".split(" ");

function spell(n) {
  if (n >= 1000000) return `${spell(Math.floor(n / 1000000))}million ${spell(n % 1000000)}`;
  if (n >= 1000) return `${spell(Math.floor(n / 1000))}thousand ${spell(n % 1000)}`;
  if (n >= 100 && n % 100 === 0) return `${spell(n / 100)}hundred `;
  if (n >= 100) return `${spell(Math.floor(n / 100))}hundred and ${spell(n % 100)}`;
  if (n >= 20) return `${tens[Math.floor(n / 10) - 2]} ${spell(n % 10)}`;
  return n > 0 ? `${units[n - 1]} ` : "";
}

function amountOf(words) {
  let amount = 0;
  let group = 0;
  for (const word of words) {
    switch (word) {
      case "one": group += 1; break;
      case "two": group += 2; break;
      case "three": group += 3; break;
      case "four": group += 4; break;
      case "five": group += 5; break;
      case "six": group += 6; break;
      case "seven": group += 7; break;
      case "eight": group += 8; break;
      case "nine": group += 9; break;
      case "ten": group += 10; break;
      case "eleven": group += 11; break;
      case "twelve": group += 12; break;
      case "thirteen": group += 13; break;
      case "fourteen": group += 14; break;
      case "fifteen": group += 15; break;
      case "sixteen": group += 16; break;
      case "seventeen": group += 17; break;
      case "eighteen": group += 18; break;
      case "nineteen": group += 19; break;
      case "twenty": group += 20; break;
      case "thirty": group += 30; break;
      case "forty": group += 40; break;
      case "fifty": group += 50; break;
      case "sixty": group += 60; break;
      case "seventy": group += 70; break;
      case "eighty": group += 80; break;
      case "ninety": group += 90; break;
      case "hundred": group *= 100; break;
      case "thousand": amount += group * 1000; group = 0; break;
      case "million": amount += group * 1000000; group = 0; break;
      case "and": break;
      case "only": return amount + group;
      default: throw new Error(`unknown word ${word}`);
    }
  }
  throw new Error("the amount must end with only");
}

const cheques = Array.from({ length: 2000 }, (_, i) => `${spell(((i + 1) ** 2 * 7919) % 99999989)}only`.split(" "));
let total = 0;
for (let round = 0; round < scale * 2; round++) {
  for (const words of cheques) total += amountOf(words);
}
console.log(`${cheques.length} cheques, ${total} in all`);
