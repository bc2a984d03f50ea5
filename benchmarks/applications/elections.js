// Counts ranked ballots in many constituencies by single transferable vote, and compares the
// winners with those that the Borda and Condorcet rules would choose.

const scale = 90;

let seed = 1832;
function below(limit) {
  seed = (seed * 48271) % 2147483647;
  return seed % limit;
}

const platforms = new Map([
  ["Workers", 15], ["Green", 30], ["Liberal", 50], ["Farmers", 65], ["Union", 85],
]);
const seats = 4;
const wholeVote = 10000;

class Candidate {
  constructor(number, party) {
    this.name = `${party} ${number}`;
    this.party = party;
    this.stance = platforms.get(party) + below(21) - 10;
    this.charm = below(15);
  }
}

class Ballot {
  weight = wholeVote;
  constructor(ranking) { this.ranking = ranking; }
  prefers(one, other) {
    return this.ranking.find((each) => each === one || each === other) === one;
  }
}

function nominate() {
  const field = [];
  for (const party of platforms.keys()) {
    const count = 1 + below(3);
    for (let number = 1; number <= count; number++) field.push(new Candidate(number, party));
  }
  return field;
}

function voteAmong(field) {
  const leaning = below(50) + below(50);
  const opinions = field.map((candidate) => ({
    candidate,
    dislike: Math.abs(candidate.stance - leaning) - candidate.charm + below(25),
  }));
  opinions.sort((a, b) => a.dislike - b.dislike);
  return new Ballot(opinions.slice(0, 2 + below(7)).map((opinion) => opinion.candidate));
}

function transferableVote(field, ballots) {
  const quota = Math.floor((ballots.length * wholeVote) / (seats + 1)) + 1;
  const piles = new Map(field.map((each) => [each, []]));
  const passOn = (ballot) => {
    const hopeful = ballot.ranking.find((each) => piles.has(each));
    if (hopeful) piles.get(hopeful).push(ballot);
  };
  ballots.forEach(passOn);
  const elected = [];
  while (elected.length < seats) {
    const standings = [...piles]
      .map(([candidate, pile]) => ({
        candidate,
        votes: pile.reduce((total, ballot) => total + ballot.weight, 0),
      }))
      .sort((a, b) => b.votes - a.votes);
    const leader = standings[0];
    const wins = leader.votes >= quota || piles.size + elected.length <= seats;
    const leaving = wins ? leader.candidate : standings.at(-1).candidate;
    const freed = piles.get(leaving);
    piles.delete(leaving);
    if (wins) {
      elected.push(leaving);
      const surplus = Math.max(0, leader.votes - quota);
      for (const ballot of freed) {
        ballot.weight = Math.floor((ballot.weight * surplus) / Math.max(1, leader.votes));
      }
    }
    freed.forEach(passOn);
  }
  return elected;
}

function bordaWinner(field, ballots) {
  const points = new Map(field.map((each) => [each, 0]));
  for (const ballot of ballots) {
    ballot.ranking.forEach((choice, place) => {
      points.set(choice, points.get(choice) + field.length - place - 1);
    });
  }
  return field.reduce((best, each) => (points.get(each) > points.get(best) ? each : best));
}

const support = (one, other, ballots) =>
  ballots.reduce((count, ballot) => (ballot.prefers(one, other) ? count + 1 : count), 0);

function condorcetWinners(field, ballots) {
  return field.filter((one) => field.every(
    (other) => one === other || support(one, other, ballots) > support(other, one, ballots)));
}

const chamber = new Map([...platforms.keys()].map((party) => [party, 0]));
let bordaSeated = 0;
let condorcetSeated = 0;
let paradoxes = 0;
for (let round = 0; round < scale; round++) {
  const field = nominate();
  const ballots = Array.from({ length: 1500 }, () => voteAmong(field));
  const elected = transferableVote(field, ballots);
  for (const member of elected) chamber.set(member.party, chamber.get(member.party) + 1);
  if (elected.includes(bordaWinner(field, ballots))) bordaSeated++;
  const unbeaten = condorcetWinners(field, ballots);
  if (unbeaten.length === 0) paradoxes++;
  else if (elected.includes(unbeaten[0])) condorcetSeated++;
}
for (const [party, won] of chamber) console.log(`${party} ${won}`);
console.log(`seated: Borda winners ${bordaSeated}, Condorcet winners ${condorcetSeated}`);
console.log(`no Condorcet winner in ${paradoxes} of ${scale}`);
