// Moves money between accounts, appending each transfer to a journal that is flushed before the next.

const fs = require("node:fs");

const scale = 750;
const path = "weak_spots_bank_journal.js.tmp";
const balances = new Array(50).fill(1000);

fs.writeFileSync(path, `journal of ${balances.length} accounts\n`);

// writeSync has no buffer, so each line reaches the file at once.
const journal = fs.openSync(path, "a");
let refused = 0;
for (let serial = 1; serial <= scale * 1000; serial++) {
  const payer = (serial * 7) % 50;
  const payee = (serial * 13) % 47;
  const amount = ((serial * 37) % 211) + 1;
  if (balances[payer] < amount) {
    refused++;
    fs.writeSync(journal, `${serial}: account ${payer + 1} cannot pay ${amount}\n`);
  } else {
    balances[payer] -= amount;
    balances[payee] += amount;
    fs.writeSync(journal, `${serial}: account ${payer + 1} pays ${amount} to account ${payee + 1}\n`);
  }
}
fs.closeSync(journal);

console.log(`${refused} transfers refused, ${fs.readFileSync(path, "utf8").length} characters in the journal`);
fs.unlinkSync(path);
