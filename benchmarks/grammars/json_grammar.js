// The twin of json_grammar.grace. It builds the matchers that the Grace linker makes of that grammar.
"use strict";
const harness = require("../harness.js");
const c = require("./combinators.js");

const charIn = (choices) =>
  new c.Characters([...choices].flatMap((each) => [each.charCodeAt(0), each.charCodeAt(0)]), choices);
const opt = (body) => new c.Optional(new c.Transforming(body, (result) => [result]), []);
const layout = new c.Run(charIn(" \t\n\r"), true);
const token = (body, label) => new c.Token(body, layout, label);
const tokenFromChar = (character) => token(charIn(character), character);
const tokenFromSymbol = (symbol) => token(new c.Literal(symbol, symbol), symbol);
const separated = (item, separator) => new c.Repetition(item, new c.After(separator, item), true);

function jsonReader() {
  const value = new c.Indirection();
  const digits = new c.Run(new c.Characters([48, 57], "digit"), false);
  const fraction = new c.InOrder([charIn("."), digits], "fraction");
  const exponent = new c.InOrder([charIn("eE"), opt(charIn("+-")), digits], "exponent");
  const numeral = new c.TextOf(new c.InOrder([opt(charIn("-")), digits, opt(fraction), opt(exponent)]));
  const number = new c.Transforming(token(numeral, "number"), (found) => Number(found.value));

  const escape = new c.InOrder([charIn("\\"), new c.Characters([0, 0x10ffff], "any character")], "escape");
  const plain = new c.Run(new c.Characters([0, 33, 35, 91, 93, 0x10ffff], "plain character"), false);
  const piece = new c.FirstOf([plain, escape]);
  const quoted = new c.InOrder([charIn('"'), new c.TextOf(new c.Repetition(piece, piece, true)), charIn('"')]);
  const string = new c.Transforming(token(quoted, "string"), (found) => found.value[1]);

  const constants = new c.FirstOf(["true", "false", "null"].map(tokenFromSymbol), "constant");
  const constant = new c.Transforming(constants, (found) => found.value);
  const comma = tokenFromChar(",");
  const pair = new c.InOrder([string, tokenFromChar(":"), value], "member");
  const member = new c.Transforming(pair, (items) => ({ key: items[0], value: items[2] }));
  const bracketed = (opening, item, closing, label) =>
    new c.Transforming(
      new c.InOrder([tokenFromChar(opening), separated(item, comma), tokenFromChar(closing)], label),
      (items) => items[1],
    );
  const members = bracketed("{", member, "}", "members");
  const elements = bracketed("[", value, "]", "elements");
  value.target = new c.FirstOf([string, number, members, elements, constant], "value");
  return value.target;
}

function record(random) {
  const name = random.pick(["ash", "birch", 'cedar \\"old\\"', "downy oak", "elm"]);
  const flag = random.pick(["true", "false", "null"]);
  const place = `{"x": ${random.below(1000)}.5, "y": -${random.below(1000)}e2}`;
  const rings = `[${random.below(100)}, ${random.below(100)}, ${random.below(100)}]`;
  return `  {"id": ${random.below(60000)}, "name": "${name}", "felled": ${flag}, "at": ${place}, "rings": ${rings}}`;
}

const documents = new Map();

function documentOf(size) {
  if (!documents.has(size)) {
    const random = new harness.Random(7);
    let text = "[\n" + record(random);
    while (text.length < size) text += ",\n" + record(random);
    documents.set(size, text + "\n]\n");
  }
  return documents.get(size);
}

const reader = jsonReader();

const checksumOf = (records) =>
  records.reduce((sum, fields) => harness.mix(sum, fields[0].value + fields[1].value.length + fields[4].value[2]), 0);

harness.measure((size) => checksumOf(c.parseAll(reader, documentOf(size))), {
  full: [5000000, 878690],
  small: [300, 530631],
});
