// The twin of strings.grace.
"use strict";
const harness = require("./harness");

const syllables = ["ba", "loo", "kee", "ra", "miss", "to", "een", "all", "ox", "di", "zz", "un"];

function proseOf(wordCount) {
  const random = new harness.Random(17);
  let prose = "";
  for (let word = 0; word < wordCount; word++) {
    for (let left = 1 + random.below(3); left > 0; left--) prose += random.pick(syllables);
    prose += random.below(9) === 0 ? ". " : " ";
  }
  return prose;
}

function wrap(text, width) {
  const lines = [];
  let line = "";
  for (const word of text.split(" ")) {
    if (line.length + word.length >= width) {
      lines.push(line);
      line = word;
    } else {
      line = line === "" ? word : `${line} ${word}`;
    }
  }
  lines.push(line);
  return lines;
}

function runLengthCoded(text) {
  let coded = "";
  let start = 0;
  while (start < text.length) {
    const character = text[start];
    let stop = start + 1;
    while (stop < text.length && text[stop] === character) stop++;
    coded += stop - start > 1 ? `${stop - start}${character}` : character;
    start = stop;
  }
  return coded;
}

function occurrencesOf(sought, text) {
  let count = 0;
  for (let index = text.indexOf(sought); index >= 0; index = text.indexOf(sought, index + 1)) count++;
  return count;
}

function edit(wordCount) {
  const prose = proseOf(wordCount);
  let checksum = occurrencesOf("ee", prose);
  for (const line of wrap(prose, 60)) {
    const coded = line.slice(0, 5).toUpperCase() + runLengthCoded(line.replaceAll("miss", "hit"));
    for (let i = 0; i < coded.length; i++) checksum = harness.mix(checksum, coded.charCodeAt(i));
  }
  return checksum;
}

harness.measure(edit, { full: [50000, 766699], small: [30, 482630] });
