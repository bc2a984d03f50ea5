// Plays seasons of a football pyramid: draws up fixtures, plays each match as a list of incidents,
// and keeps league tables, suspensions, scorers, promotion and relegation.

const scale = 210;

let seed = 1888;
function below(limit) {
  seed = (seed * 22695477 + 1) % 268435456;
  return Math.floor(seed / 256) % limit;
}

const towns = ["Ash", "Brook", "Cole", "Dun", "Elm", "Fen", "Glen", "Holm", "Ivy"];
const endings = ["ford", "by", "ton", "wick"];

class Player {
  skill = 40 + below(50);
  bookings = 0;
  ban = 0;
  constructor(shirt, clubName) { this.name = `${clubName} no. ${shirt}`; }
}

class Club {
  constructor(name) {
    this.name = name;
    this.squad = Array.from({ length: 16 }, (_, i) => new Player(i + 1, name));
  }

  // Those who are banned sit this match out.
  pickTeam() {
    const fit = this.squad.filter((each) => each.ban === 0);
    for (const each of this.squad) each.ban = Math.max(0, each.ban - 1);
    return fit
      .map((player) => ({ player, form: player.skill + below(20) }))
      .sort((a, b) => b.form - a.form)
      .slice(0, 11)
      .map((each) => each.player);
  }
}

class Record {
  points = 0;
  scored = 0;
  conceded = 0;
  constructor(team) { this.team = team; }
  get difference() { return this.scored - this.conceded; }
  enter(ours, theirs) {
    this.scored += ours;
    this.conceded += theirs;
    this.points += ours > theirs ? 3 : ours === theirs ? 1 : 0;
  }
}

const strengthOf = (team) => team.reduce((sum, each) => sum + each.skill, 0);

function incidentsBetween(hosts, visitors) {
  const hostStrength = strengthOf(hosts) + 100;
  const total = hostStrength + strengthOf(visitors);
  const incidents = [];
  for (let move = 0; move < 30; move++) {
    const homeBall = below(total) < hostStrength;
    const team = homeBall ? hosts : visitors;
    const who = team[below(team.length)];
    const luck = below(1000);
    if (luck < who.skill * 1.3) {
      incidents.push({ kind: "goal", scorer: who, isHome: homeBall });
    } else if (luck >= 990) {
      incidents.push({ kind: "injury", casualty: who, matchesOut: 1 + below(5) });
    } else if (luck >= 880) {
      incidents.push({ kind: "booking", offender: who });
    }
  }
  return incidents;
}

const goals = new Map();
const scorelines = new Map();
const titles = new Map();
let suspensions = 0;

function count(key, tally) { tally.set(key, (tally.get(key) ?? 0) + 1); }

function play(home, away) {
  let homeGoals = 0;
  let awayGoals = 0;
  for (const incident of incidentsBetween(home.team.pickTeam(), away.team.pickTeam())) {
    switch (incident.kind) {
      case "goal":
        count(incident.scorer.name, goals);
        if (incident.isHome) homeGoals++;
        else awayGoals++;
        break;
      case "booking":
        if (++incident.offender.bookings % 5 === 0) {
          incident.offender.ban++;
          suspensions++;
        }
        break;
      case "injury":
        incident.casualty.ban += incident.matchesOut;
        break;
    }
  }
  home.enter(homeGoals, awayGoals);
  away.enter(awayGoals, homeGoals);
  count(`(${homeGoals}@${awayGoals})`, scorelines);
}

const tieBreaks = [(row) => row.points, (row) => row.difference, (row) => row.scored];

function rank(a, b) {
  for (const measure of tieBreaks) {
    const lead = measure(b) - measure(a);
    if (lead !== 0) return lead;
  }
  return a.team.name < b.team.name ? -1 : 1;
}

// One club stays put while the others rotate, so that each meets every other at home and away.
function seasonOf(clubs) {
  const circle = clubs.map((each) => new Record(each));
  for (let round = 1; round <= 2 * (circle.length - 1); round++) {
    for (let i = 0; i < circle.length / 2; i++) {
      const one = circle[i];
      const other = circle[circle.length - 1 - i];
      if (round % 2 === 1) play(one, other);
      else play(other, one);
    }
    circle.splice(1, 0, circle.pop());
  }
  return circle.sort(rank).map((row) => row.team);
}

function printTop(heading, tally) {
  const leaders = [...tally].sort((a, b) => b[1] - a[1]);
  for (const [key, value] of leaders.slice(0, 3)) console.log(`${heading} ${key}: ${value}`);
}

let divisions = [[], [], []];
towns.forEach((town, i) => {
  for (const ending of endings) divisions[(i + 1) % 3].push(new Club(town + ending));
});
for (let season = 0; season < scale; season++) {
  divisions = divisions.map(seasonOf);
  count(divisions[0][0].name, titles);
  for (let level = 0; level < 2; level++) {
    const upper = divisions[level];
    const lower = divisions[level + 1];
    const relegated = [upper.pop(), upper.pop()];
    upper.push(lower.shift(), lower.shift());
    lower.unshift(...relegated);
  }
}
printTop("champions", titles);
printTop("scorer", goals);
printTop("score", scorelines);
console.log(`different scores ${scorelines.size}, suspensions ${suspensions}`);
