// What every part of the page uses: the run's data, and making elements.
//
// Whatever comes from the program enters the page as a text node, and never as markup.

// The whole run, as page.rs wrote it. main.js sets it.
let run;

const byId = (id) => document.getElementById(id);

async function unpack(id) {
  const bytes = Uint8Array.from(atob(byId(id).textContent), (character) => character.charCodeAt(0));
  const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(inflated).json();
}

// `properties` are set on the element, such as `className` or `onclick`. A string among the children is text.
function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter((child) => child !== null));
  return element;
}

function makeSvg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

// There may be too many children to pass as arguments.
function fill(parent, children) {
  const fragment = document.createDocumentFragment();
  for (const child of children) fragment.append(child);
  parent.replaceChildren(fragment);
}

// The browser lays out only those groups of rows that come into sight.
function fillLazily(parent, rows) {
  const SIZE = 64;
  const groups = [];
  for (let start = 0; start < rows.length; start += SIZE) {
    const some = rows.slice(start, start + SIZE);
    groups.push(make("div", { className: "group", style: `height: calc(${some.length} * var(--line))` }, ...some));
  }
  fill(parent, groups);
}

const note = (text) => make("p", { className: "note" }, text);

const TIERS = ["interpreted", "compiled", "runtime"];
const totalOf = (tally) => tally.interpreted + tally.compiled + tally.runtime;

function percent(sampleCount) {
  const share = (100 * sampleCount) / run.sampleCount;
  return sampleCount ? `${share.toFixed(share < 10 ? 1 : 0)}%` : "";
}

const duration = (milliseconds) =>
  milliseconds < 1000 ? `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms` : `${(milliseconds / 1000).toFixed(2)} s`;

const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

// A place is a file's number and a line. A chain is a place, and then those that it was inlined into.
const samePlace = (one, other) => one.file === other.file && one.line === other.line;
const isInLibrary = (place) => run.files[place.file].isLibrary;
const usersPlace = (chain) => chain.find((place) => !isInLibrary(place)) ?? chain[0];
const placeText = (place) => `${run.files[place.file].path.split(/[\\/]/).pop()}:${place.line}`;

const linkTo = (place) => make("button", { className: "link", onclick: () => chooseLine(place) }, placeText(place));

// Scrolls only the element's own pane, and only if the element is out of sight.
function reveal(element) {
  const pane = element?.closest(".scroller");
  if (!pane) return;
  const box = element.getBoundingClientRect();
  const view = pane.getBoundingClientRect();
  if (box.top < view.top || box.bottom > view.bottom - 16) pane.scrollTop += box.top - view.top - view.height / 3;
  if (box.left < view.left || box.left > view.right - 200) pane.scrollLeft += box.left - view.left - 40;
}
