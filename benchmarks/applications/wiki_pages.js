// Parses the pages of a wiki into headings, lists, tables and paragraphs, renders them as HTML,
// and reports the links to pages that nobody has written.

const scale = 270;

let seed = 1995;
function below(limit) {
  seed = (seed * 1664525 + 1013904223) % 4294967296;
  return Math.floor(seed / 256) % limit;
}

const vocabulary = ("the a of and in river castle bridge mill abbey harbour market king was " +
  "built near old north stone trade wool after fire <1400 R&D road tower parish").split(" ");

const word = () => vocabulary[below(vocabulary.length)];
const capitalized = (text) => text[0].toUpperCase() + text.slice(1);
const title = () => `${capitalized(word())} ${word()} ${word()}`;

function phrase(length) {
  const words = [];
  for (let i = 0; i < length; i++) {
    switch (below(16)) {
      case 0: words.push(`*${word()} ${word()}*`); break;
      case 1: words.push(`_${word()} *${word()}*_`); break;
      case 2: words.push(`[${title()}]`); break;
      default: words.push(word());
    }
  }
  return words.join(" ");
}

function draftPage() {
  const lines = [];
  for (let section = 0; section < 12; section++) {
    switch (below(6)) {
      case 0:
        lines.push(`${"=".repeat(1 + below(3))} ${title()}`);
        break;
      case 1:
        for (let n = 2 + below(4); n > 0; n--) lines.push(`- ${phrase(4)}`);
        break;
      case 2:
        for (let n = 3; n > 0; n--) lines.push(`| ${phrase(1)} | ${below(2000)} | ${phrase(2)}`);
        break;
      default:
        for (let n = 1 + below(4); n > 0; n--) lines.push(phrase(10));
    }
    lines.push("");
  }
  return lines.join("\n");
}

function parseSection(text) {
  const lines = text.trim().split("\n");
  switch (text[0]) {
    case "=": {
      const gap = text.indexOf(" ");
      return { kind: "heading", level: gap, caption: text.slice(gap + 1).trim() };
    }
    case "-":
      return { kind: "bullets", items: lines.map((line) => line.slice(2)) };
    case "|":
      return {
        kind: "table",
        rows: lines.map((line) => line.slice(1).split("|").map((cell) => cell.trim())),
      };
    default:
      return { kind: "paragraph", prose: lines.join(" ") };
  }
}

const escape = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const anchor = (text) => escape(text.toLowerCase().replaceAll(" ", "-"));
const wrap = (content, tag) => `<${tag}>${content}</${tag}>`;

const inbound = new Map();

function linkTo(target) {
  inbound.set(target, (inbound.get(target) ?? 0) + 1);
  return `<a href="/${anchor(target)}">${escape(target)}</a>`;
}

function inline(text) {
  let html = "";
  let index = 0;
  while (index < text.length) {
    const character = text[index];
    const upTo = (closer) => {
      const start = index + 1;
      index = text.indexOf(closer, start);
      return text.slice(start, index);
    };
    switch (character) {
      case "*": html += wrap(inline(upTo("*")), "strong"); break;
      case "_": html += wrap(inline(upTo("_")), "em"); break;
      case "[": html += linkTo(upTo("]")); break;
      case "&": case "<": html += escape(character); break;
      default: html += character;
    }
    index++;
  }
  return html;
}

const wrapEach = (texts, tag) => texts.map((text) => wrap(inline(text), tag)).join("");

function render(section) {
  switch (section.kind) {
    case "heading": {
      const { level, caption } = section;
      return `<h${level} id="${anchor(caption)}">${escape(caption)}</h${level}>`;
    }
    case "bullets":
      return wrap(wrapEach(section.items, "li"), "ul");
    case "table":
      return wrap(section.rows.map((row) => wrap(wrapEach(row, "td"), "tr")).join("\n"), "table");
    case "paragraph":
      return wrap(inline(section.prose), "p");
  }
}

const written = new Set();
let sourceSize = 0;
let htmlSize = 0;
let checksum = 0;
for (let page = 0; page < scale * 20; page++) {
  written.add(title());
  const source = draftPage();
  const html = source.split("\n\n").map(parseSection).map(render).join("\n");
  sourceSize += source.length;
  htmlSize += html.length;
  checksum = (checksum * 31 + html.charCodeAt(below(html.length))) % 1000003;
}
const wanted = [...inbound.keys()].filter((target) => !written.has(target));
wanted.sort((a, b) => inbound.get(b) - inbound.get(a));
console.log(`titles ${written.size}, source ${sourceSize}, HTML ${htmlSize}, checksum ${checksum}`);
console.log(`linked to ${inbound.size}, wanted ${wanted.length}`);
for (const target of wanted.slice(0, 3)) console.log(`${target} ${inbound.get(target)}`);
