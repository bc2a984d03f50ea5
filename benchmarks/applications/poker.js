// Deals five-card poker to four players, and ranks their hands with map, filter and fold.

const scale = 48;

const range = (low, high) => Array.from({ length: high - low + 1 }, (_, index) => low + index);

const deck = ["♠", "♥", "♦", "♣"].flatMap((suit) => range(2, 14).map((rank) => ({ rank, suit })));

// Wichmann and Hill's generator.
const streams = [101, 202, 303];
function fraction() {
  streams[0] = (streams[0] * 171) % 30269;
  streams[1] = (streams[1] * 172) % 30307;
  streams[2] = (streams[2] * 170) % 30323;
  return (streams[0] / 30269 + streams[1] / 30307 + streams[2] / 30323) % 1;
}

function shuffle(cards) {
  for (let index = cards.length - 1; index > 0; index--) {
    const other = Math.floor(fraction() * (index + 1));
    const held = cards[index];
    cards[index] = cards[other];
    cards[other] = held;
  }
}

const tally = (items) => items.reduce((counts, each) => counts.set(each, (counts.get(each) ?? 0) + 1), new Map());

const categories = ["high card", "pair", "two pairs", "three of a kind", "straight", "flush", "full house",
  "four of a kind", "straight flush"];

function categoryOf(shape, isFlush, isStraight) {
  switch (shape) {
    case "41": return 8;
    case "32": return 7;
    case "311": return 4;
    case "221": return 3;
    case "2111": return 2;
    default: return isFlush && isStraight ? 9 : isFlush ? 6 : isStraight ? 5 : 1;
  }
}

function score(hand) {
  const groups = [...tally(hand.map((each) => each.rank))].sort((a, b) => b[1] - a[1] || b[0] - a[0]);
  const ranks = groups.map((group) => group[0]);
  const shape = groups.reduce((text, group) => text + group[1], "");
  const isFlush = hand.every((each) => each.suit === hand[0].suit);
  const isStraight = ranks.length === 5 && ranks[0] - ranks[4] === 4;
  return categoryOf(shape, isFlush, isStraight) * 1000000 + ranks.reduce((sum, rank) => sum * 15 + rank, 0);
}

function playRound() {
  shuffle(deck);
  const scores = [0, 1, 2, 3].map((seat) => deck.slice(seat * 5, seat * 5 + 5)).map(score);
  const best = scores.reduce((a, b) => Math.max(a, b), 0);
  return { seat: scores.indexOf(best) + 1, best };
}

const results = Array.from({ length: scale * 1000 }, playRound);
const wins = tally(results.map((each) => each.seat));
const winningHands = tally(results.map((each) => categories[Math.floor(each.best / 1000000) - 1]));

console.log(range(1, 4).reduce((text, seat) => `${text} ${wins.get(seat)}`, "wins"));
categories.filter((name) => winningHands.has(name))
  .forEach((name) => console.log(`${name}: ${winningHands.get(name)}`));
console.log(`checksum ${results.reduce((sum, each) => (sum * 3 + each.best) % 1000003, 0)}`);
