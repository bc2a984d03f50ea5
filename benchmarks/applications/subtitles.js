// Converts films' subtitle files for television: parses the cues, drops damaged ones, strips tags
// and sound effects, changes the frame rate, rebalances the lines, and writes the files again.

const scale = 230;

class BadCue extends Error {}

let seed = 1927;
function below(limit) {
  seed = (seed * 16807) % 2147483647;
  return seed % limit;
}
const anyOf = (choices) => choices[below(choices.length)];

const vocabulary = ("i you we never always told the inspector about that night train letter " +
  "where is my brother café must leave before morning nobody knows what happened here").split(" ");
const speakers = ["ANNA", "MAX", "PORTER", "INSPECTOR"];
const noises = ["[door slams]", "[sighs]", "[distant whistle]"];

const pad = (number, width) => String(number).padStart(width, "0");
const capitalized = (word) => word[0].toUpperCase() + word.slice(1);

function stamp(time) {
  const seconds = Math.floor(time / 1000);
  const clock = `${pad(Math.floor(seconds / 3600), 2)}:${pad(Math.floor(seconds / 60) % 60, 2)}`;
  return `${clock}:${pad(seconds % 60, 2)},${pad(time % 1000, 3)}`;
}

function sentence() {
  let text = capitalized(anyOf(vocabulary));
  for (let left = 1 + below(6); left > 0; left--) {
    const word = anyOf(vocabulary);
    text += " " + (below(12) === 0 ? `<i>${word}</i>` : word);
  }
  return text + anyOf([".", ".", "?", "!", "..."]);
}

function script() {
  let file = "";
  let time = 0;
  for (let number = 1; number <= 400; number++) {
    const start = time + below(4000);
    time = start + 900 + below(3000);
    let timing = `${stamp(start)} --> ${stamp(time)}`;
    let speech = sentence();
    const quirk = below(50);
    if (quirk === 0) timing = timing.replaceAll("-->", "->");
    else if (quirk === 1) timing = timing.replaceAll(",", "");
    else if (quirk === 2) timing = `${stamp(time)} --> ${stamp(start)}`;
    else if (quirk <= 4) speech = anyOf(noises);
    else if (quirk < 12) speech = `${anyOf(speakers)}: ${speech}`;
    else if (quirk < 16) speech = `${anyOf(noises)} ${speech}`;
    else if (quirk >= 30) speech += "\n" + sentence();
    file += `${number}\n${timing}\n${speech}\n\n`;
  }
  return file;
}

function timeIn(text) {
  const parts = text.trim().replaceAll(",", ":").split(":");
  if (parts.length !== 4) throw new BadCue("malformed time");
  const [hours, minutes, seconds, thousandths] = parts.map(Number);
  return ((hours * 60 + minutes) * 60 + seconds) * 1000 + thousandths;
}

function strip(text, opener, closer) {
  let result = "";
  let inside = false;
  for (const c of text) {
    if (c === opener) inside = true;
    else if (c === closer) inside = false;
    else if (!inside) result += c;
  }
  return result;
}

function clean(line) {
  const bare = strip(strip(line, "<", ">"), "[", "]");
  const colon = bare.indexOf(":");
  if (colon >= 0) {
    const label = bare.slice(0, colon);
    if (label === label.toUpperCase()) return "- " + bare.slice(colon + 1).trim();
  }
  return bare.trim();
}

function parseCue(block) {
  const lines = block.split("\n");
  const times = lines[1].split("-->");
  if (times.length !== 2) throw new BadCue("no arrow");
  const start = timeIn(times[0]);
  const end = timeIn(times[1]);
  if (end <= start) throw new BadCue("ends before it starts");
  let text = "";
  for (let i = 2; i < lines.length; i++) text += " " + clean(lines[i]);
  if (text.trim() === "") throw new BadCue("nothing spoken");
  return { start, end, text: text.trim() };
}

// Breaks a long text at the space nearest its middle, or at the end of a sentence near there.
function balance(text) {
  if (text.length <= 37) return text;
  let best = 0;
  let leastCost = Infinity;
  for (let space = text.indexOf(" "); space >= 0; space = text.indexOf(" ", space + 1)) {
    const bonus = ".?!".includes(text[space - 1]) ? 8 : 0;
    const cost = Math.abs(space + 1 - text.length / 2) - bonus;
    if (cost < leastCost) {
      best = space;
      leastCost = cost;
    }
  }
  return text.slice(0, best) + "\n" + text.slice(best + 1);
}

const dropped = new Map();
let kept = 0;
let lengthened = 0;
let written = 0;
let sample = "";
for (let round = 0; round < scale; round++) {
  const cues = [];
  for (const entry of script().trim().split("\n\n")) {
    try {
      cues.push(parseCue(entry));
    } catch (problem) {
      if (!(problem instanceof BadCue)) throw problem;
      dropped.set(problem.message, 1 + (dropped.get(problem.message) ?? 0));
    }
  }
  for (const cue of cues) {
    cue.start = Math.floor((cue.start * 24) / 25);
    cue.end = Math.floor((cue.end * 24) / 25);
  }
  let output = "";
  cues.forEach((cue, i) => {
    const latest = i + 1 < cues.length ? cues[i + 1].start - 80 : Infinity;
    const readBy = Math.min(latest, cue.start + 60 * cue.text.length);
    if (readBy > cue.end) {
      cue.end = readBy;
      lengthened++;
    }
    sample = `${i + 1}\n${stamp(cue.start)} --> ${stamp(cue.end)}\n${balance(cue.text)}`;
    output += sample + "\n\n";
  });
  kept += cues.length;
  written += output.length;
}
console.log(`${kept} cues kept, ${lengthened} lengthened, ${written} characters written`);
for (const reason of [...dropped.keys()].sort()) console.log(`${reason}: ${dropped.get(reason)}`);
console.log(sample);
