// The twin of json.grace. It has its own parser and writer, as that program does.
"use strict";
const harness = require("./harness");

class ParseError extends Error {
  constructor(message, position) {
    super(message);
    this.position = position;
  }
}

class JsonValue {
  forEachChild() {}
  weight() { return 1; }
  field() { return new JsonNull(); }
  asNumber() { return 0; }
  depth() {
    let deepest = 0;
    this.forEachChild((child) => { deepest = Math.max(deepest, child.depth()); });
    return deepest + 1;
  }
  totalWeight() {
    let total = this.weight();
    this.forEachChild((child) => { total += child.totalWeight(); });
    return total;
  }
}

class JsonNull extends JsonValue {
  writeOn(out) { out.add("null"); }
}

class JsonBoolean extends JsonValue {
  constructor(truth) {
    super();
    this.truth = truth;
  }
  writeOn(out) { out.add(this.truth ? "true" : "false"); }
  weight() { return this.truth ? 3 : 2; }
}

class JsonNumber extends JsonValue {
  constructor(number) {
    super();
    this.number = number;
  }
  writeOn(out) { out.add(String(this.number)); }
  weight() { return Math.floor(Math.abs(this.number) * 4); }
  asNumber() { return this.number; }
}

class JsonString extends JsonValue {
  constructor(text) {
    super();
    this.text = text;
  }
  writeOn(out) { out.addQuoted(this.text); }
  weight() { return this.text.length; }
}

class JsonArray extends JsonValue {
  elements = [];
  add(element) {
    this.elements.push(element);
    return this;
  }
  forEachChild(action) {
    for (const element of this.elements) action(element);
  }
  writeOn(out) {
    out.open("[");
    for (let i = 0; i < this.elements.length; i++) {
      if (i > 0) out.separate();
      this.elements[i].writeOn(out);
    }
    out.close("]");
  }
}

class JsonObject extends JsonValue {
  members = new Map();
  set(name, member) {
    this.members.set(name, member);
    return this;
  }
  field(name) { return this.members.get(name) ?? new JsonNull(); }
  forEachChild(action) {
    for (const member of this.members.values()) action(member);
  }
  writeOn(out) {
    out.open("{");
    let isFirst = true;
    for (const [name, member] of this.members) {
      if (!isFirst) out.separate();
      isFirst = false;
      out.addQuoted(name);
      out.add(": ");
      member.writeOn(out);
    }
    out.close("}");
  }
}

function escaped(character) {
  switch (character) {
    case '"': return '\\"';
    case "\\": return "\\\\";
    case "\n": return "\\n";
    case "\t": return "\\t";
    default: return character;
  }
}

class Writer {
  contents = "";
  level = 0;
  add(piece) { this.contents += piece; }
  open(bracket) {
    this.add(bracket);
    this.level++;
    this.newLine();
  }
  separate() {
    this.add(",");
    this.newLine();
  }
  close(bracket) {
    this.level--;
    this.newLine();
    this.add(bracket);
  }
  addQuoted(text) {
    this.add('"');
    for (let i = 0; i < text.length; i++) this.add(escaped(text[i]));
    this.add('"');
  }
  newLine() { this.add("\n" + " ".repeat(this.level)); }
}

class Parser {
  constructor(source) {
    this.source = source;
    this.position = -1;
    this.current = "";
    this.advance();
  }
  document() {
    const result = this.value();
    this.skipSpace();
    if (this.current !== "") this.fail("the end of the text");
    return result;
  }
  value() {
    this.skipSpace();
    switch (this.current) {
      case "{": return this.members();
      case "[": return this.elements();
      case '"': return new JsonString(this.quoted());
      case "t": return this.word("true", new JsonBoolean(true));
      case "f": return this.word("false", new JsonBoolean(false));
      case "n": return this.word("null", new JsonNull());
      default: return this.numeral();
    }
  }
  members() {
    const result = new JsonObject();
    this.itemsUpTo("}", () => {
      this.skipSpace();
      const name = this.quoted();
      this.skipSpace();
      this.expect(":");
      result.set(name, this.value());
    });
    return result;
  }
  elements() {
    const result = new JsonArray();
    this.itemsUpTo("]", () => result.add(this.value()));
    return result;
  }
  itemsUpTo(closer, readItem) {
    this.advance();
    this.skipSpace();
    if (this.accept(closer)) return;
    do {
      readItem();
      this.skipSpace();
    } while (this.accept(","));
    this.expect(closer);
  }
  quoted() {
    this.expect('"');
    let text = "";
    let start = this.position;
    while (this.current !== '"') {
      if (this.current === "") this.fail("a closing quote");
      if (this.current === "\\") {
        text += this.source.slice(start, this.position);
        this.advance();
        text += this.unescaped();
        start = this.position + 1;
      }
      this.advance();
    }
    text += this.source.slice(start, this.position);
    this.advance();
    return text;
  }
  unescaped() {
    switch (this.current) {
      case "n": return "\n";
      case "t": return "\t";
      case '"': case "\\": case "/": return this.current;
      default: return this.fail("an escape");
    }
  }
  numeral() {
    const sign = this.accept("-") ? -1 : 1;
    let magnitude = this.digits();
    if (this.accept(".")) {
      const start = this.position;
      const fraction = this.digits();
      let scale = 1;
      for (let i = start; i < this.position; i++) scale *= 10;
      magnitude += fraction / scale;
    }
    return new JsonNumber(sign * magnitude);
  }
  digits() {
    if (!this.isAtDigit()) this.fail("a digit");
    let total = 0;
    for (; this.isAtDigit(); this.advance()) total = total * 10 + this.current.charCodeAt(0) - 48;
    return total;
  }
  word(spelling, result) {
    for (let i = 0; i < spelling.length; i++) this.expect(spelling[i]);
    return result;
  }
  isAtDigit() { return this.current >= "0" && this.current <= "9"; }
  skipSpace() {
    while (this.current === " " || this.current === "\n" || this.current === "\t") this.advance();
  }
  accept(character) {
    if (this.current !== character) return false;
    this.advance();
    return true;
  }
  expect(character) {
    if (!this.accept(character)) this.fail(character);
  }
  advance() {
    this.position++;
    this.current = this.position < this.source.length ? this.source[this.position] : "";
  }
  fail(expected) {
    throw new ParseError(`expected ${expected} at ${this.position + 1}`, this.position + 1);
  }
}

const products = ["lamp", "garden hose", '12" record', "tea\tset", "back\\slash", "notebook", "two\nlines"];
const cities = ["Wellington", "Portland", "Claremont", "Delft"];

function orderLine(random) {
  return new JsonObject()
    .set("product", new JsonString(random.pick(products)))
    .set("quantity", new JsonNumber(1 + random.below(9)))
    .set("price", new JsonNumber(random.below(4000) / 4))
    .set("gift", new JsonBoolean(random.below(5) === 0));
}

function orderNumbered(serial, random) {
  const lines = new JsonArray();
  for (let left = 1 + random.below(4); left > 0; left--) lines.add(orderLine(random));
  const place = new JsonArray()
    .add(new JsonNumber(random.below(180) - 90))
    .add(new JsonNumber(random.below(360) - 180));
  const address = new JsonObject().set("city", new JsonString(random.pick(cities))).set("location", place);
  return new JsonObject()
    .set("id", new JsonString(`order-${serial}`))
    .set("address", address)
    .set("lines", lines)
    .set("notes", serial % 2 === 0 ? new JsonNull() : new JsonArray());
}

function revenueOf(orders) {
  let revenue = 0;
  orders.forEachChild((order) => {
    order.field("lines").forEachChild((line) => {
      revenue += line.field("price").asNumber() * line.field("quantity").asNumber();
    });
  });
  return Math.floor(revenue);
}

function errorPositionIn(text) {
  try {
    new Parser(text).document();
    return 0;
  } catch (problem) {
    if (problem instanceof ParseError) return problem.position;
    throw problem;
  }
}

function exchange(batches) {
  const random = new harness.Random(31);
  let checksum = 0;
  for (let batch = 1; batch <= batches; batch++) {
    const orders = new JsonArray();
    for (let n = 1; n <= 5; n++) orders.add(orderNumbered(batch * 5 + n, random));
    const out = new Writer();
    orders.writeOn(out);
    const text = out.contents;
    const parsed = new Parser(text).document();
    checksum = harness.mix(checksum, text.length + parsed.depth() + parsed.totalWeight() + revenueOf(parsed));
    if (batch % 10 === 1) checksum = harness.mix(checksum, errorPositionIn(text.replaceAll("false", "fals")));
  }
  return checksum;
}

harness.measure(exchange, { full: [250, 351885], small: [1, 493943] });
