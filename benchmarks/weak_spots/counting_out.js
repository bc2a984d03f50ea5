// Plays counting-out games in a ring of linked children, following one link for each syllable of the rhyme.

const scale = 150;

class Child {
  constructor(number) {
    this.number = number;
    this.neighbour = this;
  }
}

// Answers the last child, whose neighbour is the first.
function ringOf(size) {
  const first = new Child(1);
  let last = first;
  for (let place = 2; place <= size; place++) {
    last.neighbour = new Child(place);
    last = last.neighbour;
  }
  last.neighbour = first;
  return last;
}

function winnerAmong(size, syllables) {
  let current = ringOf(size);
  while (current.neighbour !== current) {
    for (let i = 1; i < syllables; i++) current = current.neighbour;
    current.neighbour = current.neighbour.neighbour;
  }
  return current.number;
}

let checksum = 0;
for (let game = 1; game <= scale * 10; game++) {
  checksum = (checksum * 31 + winnerAmong(1000 + (game % 200), 100 + (game % 57))) % 1000003;
}
console.log(`checksum of the winners ${checksum}`);
