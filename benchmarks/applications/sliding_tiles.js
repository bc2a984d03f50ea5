// Solves shuffled fifteen puzzles in the fewest moves, by iterative deepening with the Manhattan distance.

const scale = 320;

let seed = 15;
function nextRandom(n) {
  seed = (seed * 75 + 74) % 65537;
  return seed % n;
}

const neighbours = [];
for (let square = 0; square < 16; square++) {
  const around = [];
  if (square >= 4) around.push(square - 4);
  if (square % 4 !== 0) around.push(square - 1);
  if (square % 4 !== 3) around.push(square + 1);
  if (square < 12) around.push(square + 4);
  neighbours.push(around);
}

function distance(tile, square) {
  const rows = Math.floor((tile - 1) / 4) - Math.floor(square / 4);
  const columns = ((tile - 1) % 4) - (square % 4);
  return Math.abs(rows) + Math.abs(columns);
}

const board = new Array(16).fill(0);
const moves = [];
let visited = 0;

function shuffle(turns) {
  for (let square = 0; square < 16; square++) board[square] = (square + 1) % 16;
  let gap = 15;
  let previous = -1;
  let made = 0;
  while (made < turns) {
    const options = neighbours[gap];
    const square = options[nextRandom(options.length)];
    if (square !== previous) {
      board[gap] = board[square];
      board[square] = 0;
      previous = gap;
      gap = square;
      made++;
    }
  }
  return gap;
}

function search(gap, previous, estimate, allowed) {
  visited++;
  if (estimate === 0) return true;
  if (estimate > allowed) return false;
  for (const square of neighbours[gap]) {
    if (square !== previous) {
      const tile = board[square];
      board[gap] = tile;
      board[square] = 0;
      moves.push(tile);
      if (search(square, gap, estimate - distance(tile, square) + distance(tile, gap), allowed - 1)) return true;
      moves.pop();
      board[square] = tile;
      board[gap] = 0;
    }
  }
  return false;
}

let totalMoves = 0;
let checksum = 0;
for (let puzzle = 0; puzzle < scale * 4; puzzle++) {
  const gap = shuffle(30);
  let estimate = 0;
  for (let square = 0; square < 16; square++) {
    if (square !== gap) estimate += distance(board[square], square);
  }
  moves.length = 0;
  let allowed = estimate;
  while (!search(gap, -1, estimate, allowed)) allowed += 2;
  totalMoves += moves.length;
  for (const tile of moves) checksum = (checksum * 17 + tile) % 1000003;
}
console.log(`moves ${totalMoves}, positions ${visited}, checksum ${checksum}`);
