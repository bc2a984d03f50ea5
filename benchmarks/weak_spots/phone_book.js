// Sorts the names of telephone directories, and looks up callers in them by binary search.

const scale = 25;
const stems = ["Ash", "Black", "Brad", "Green", "Hart", "Mar", "Nor", "Stan", "West", "Whit", "Win"];
const middles = ["", "ing", "en", "er", "ling", "el", "ers"];
const tails = ["bury", "by", "field", "ford", "ham", "ley", "ton", "well", "wood", "worth"];
const forenames = ["Alan", "Alice", "Ann", "Anna", "John", "Joan", "Mark", "Martha", "Mary", "Peter", "Ruth", "Tom"];
let seed = 1878;

function oneOf(parts) {
  seed = (seed * 40692) % 2147483399;
  return parts[seed % parts.length];
}

const someName = () => `${oneOf(stems)}${oneOf(middles)}${oneOf(tails)}, ${oneOf(forenames)} ${oneOf("ABCDEFGH")}.`;

// The number of entries that come before the name.
function placeOf(name, book) {
  let low = 0;
  let high = book.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (book[middle] < name) low = middle + 1;
    else high = middle;
  }
  return low;
}

let listed = 0;
let centre = "";
for (let town = 0; town < scale; town++) {
  const book = Array.from({ length: 10000 }, someName).sort();
  centre = book[4999];
  for (let call = 0; call < 5000; call++) {
    const caller = someName();
    if (book[placeOf(caller, book)] === caller) listed++;
  }
}
console.log(`${listed} callers were listed; the last book opens at ${centre}`);
