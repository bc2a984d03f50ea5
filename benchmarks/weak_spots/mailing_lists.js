// Chooses the readers of each newsletter by the union, intersection and difference of sets of addresses.

const scale = 320;
const addresses = Array.from({ length: 6000 }, (_, i) => `reader${i + 1}@example.org`);
let seed = 1971;

function drawFrom(choices) {
  seed = (seed * 69621) % 2147483647;
  return choices[seed % choices.length];
}

function sampleOf(draws) {
  const members = new Set();
  for (let i = 0; i < draws; i++) members.add(drawFrom(addresses));
  return members;
}

const topics = Array.from({ length: 30 }, (_, i) => sampleOf(200 + (i + 1) * 30));
const confirmed = sampleOf(12000);
const onHoliday = sampleOf(900);
const atHome = confirmed.difference(onHoliday);
let sent = 0;
let shared = 0;
let safePanels = 0;
for (let issue = 0; issue < scale * 10; issue++) {
  const lead = drawFrom(topics);
  const feature = drawFrom(topics);
  const readers = lead.union(feature).difference(onHoliday);
  sent += readers.size;
  shared += lead.intersection(feature).size;
  const panel = confirmed.intersection(sampleOf(8));
  if (panel.isSubsetOf(atHome)) safePanels++;
}
console.log(`${sent} letters sent, ${shared} to readers of both topics, ${safePanels} panels at home`);
