// The twin of lib/grammars/matchers.grace and state.grace: the same matchers, results and failure records.
// Positions count from 1, and 0 is failure. There is no linker: a grammar builds its matchers directly.
"use strict";

const SILENCE = 1000000000;

class Parse {
  constructor(text) {
    this.text = text;
    this.size = text.length;
    this.result = undefined;
    this.floor = 0;
    this.deepest = 0;
    this.expected = [];
    this.expectedCount = 0;
    this.skipper = null;
    this.skippedFrom = 0;
    this.skippedTo = 0;
  }
  fail(label, position) {
    if (position >= this.deepest && position >= this.floor) this.record(label, position);
    return 0;
  }
  failProduction(label, position) {
    if (label === null) return 0;
    const start = position === this.skippedFrom ? this.skippedTo : position;
    return start === this.deepest ? this.fail(label, start) : 0;
  }
  record(label, position) {
    if (position > this.deepest) {
      this.deepest = position;
      this.expectedCount = 0;
    }
    for (let index = 0; index < this.expectedCount; index++) {
      if (this.expected[index] === label) return;
    }
    this.expected[this.expectedCount++] = label;
  }
  skip(layout, position) {
    if (position !== this.skippedFrom || layout !== this.skipper) {
      const outerFloor = this.floor;
      this.floor = SILENCE;
      this.skippedTo = layout.skip(this, position);
      this.floor = outerFloor;
      this.skippedFrom = position;
      this.skipper = layout;
    }
    return this.skippedTo;
  }
}

function parseAll(matcher, text) {
  const parse = new Parse(text);
  const end = matcher.match(parse, 1);
  const whole = parse.result;
  if (end > 0 && parse.skip(parse.skipper, end) > parse.size) return whole;
  throw new Error(`at ${parse.deepest}: expected ${parse.expected.slice(0, parse.expectedCount)}`);
}

class Characters {
  constructor(bounds, label) {
    this.bounds = bounds;
    this.label = label;
    this.asciiTable = Array.from({ length: 128 }, (_, code) => this.isInBounds(code));
  }
  isInBounds(code) {
    for (let index = 0; index < this.bounds.length; index += 2) {
      if (this.bounds[index] <= code && code <= this.bounds[index + 1]) return true;
    }
    return false;
  }
  accepts(parse, position) {
    if (position > parse.size) return false;
    const code = parse.text.charCodeAt(position - 1);
    return code < 128 ? this.asciiTable[code] : this.isInBounds(code);
  }
  endOfRun(parse, position) {
    let end = position;
    while (this.accepts(parse, end)) end++;
    parse.fail(this.label, end);
    return end;
  }
  match(parse, position) {
    const end = this.skip(parse, position);
    if (end > 0) parse.result = parse.text[position - 1];
    return end;
  }
  skip(parse, position) {
    return this.accepts(parse, position) ? position + 1 : parse.fail(this.label, position);
  }
}

class Literal {
  constructor(wanted, label) {
    this.wanted = wanted;
    this.label = label;
  }
  match(parse, position) {
    const end = this.skip(parse, position);
    if (end > 0) parse.result = this.wanted;
    return end;
  }
  skip(parse, position) {
    if (parse.text.startsWith(this.wanted, position - 1)) return position + this.wanted.length;
    return parse.fail(this.label, position);
  }
}

class InOrder {
  constructor(parts, label = null) {
    this.parts = parts;
    this.label = label;
  }
  match(parse, position) {
    const parts = this.parts;
    let end = parts[0].match(parse, position);
    if (end === 0) return parse.failProduction(this.label, position);
    const first = parse.result;
    end = parts[1].match(parse, end);
    if (end === 0) return parse.failProduction(this.label, position);
    const second = parse.result;
    if (parts.length === 2) {
      parse.result = [first, second];
      return end;
    }
    end = parts[2].match(parse, end);
    if (end === 0) return parse.failProduction(this.label, position);
    const items = [first, second, parse.result];
    for (let index = 3; index < parts.length; index++) {
      end = parts[index].match(parse, end);
      if (end === 0) return 0;
      items.push(parse.result);
    }
    parse.result = items;
    return end;
  }
  skip(parse, position) {
    let end = position;
    for (let index = 0; index < this.parts.length; index++) {
      end = this.parts[index].skip(parse, end);
      if (end === 0) return parse.failProduction(this.label, position);
    }
    return end;
  }
}

class FirstOf {
  constructor(choices, label = null) {
    this.choices = choices;
    this.label = label;
  }
  match(parse, position) {
    for (let index = 0; index < this.choices.length; index++) {
      const end = this.choices[index].match(parse, position);
      if (end > 0) return end;
    }
    return parse.failProduction(this.label, position);
  }
  skip(parse, position) {
    for (let index = 0; index < this.choices.length; index++) {
      const end = this.choices[index].skip(parse, position);
      if (end > 0) return end;
    }
    return parse.failProduction(this.label, position);
  }
}

class Repetition {
  constructor(first, next, isOptional) {
    this.first = first;
    this.next = next;
    this.isOptional = isOptional;
  }
  match(parse, position) {
    let end = this.first.match(parse, position);
    const items = [];
    let reached = this.isOptional ? position : 0;
    if (end > 0) {
      do {
        items.push(parse.result);
        reached = end;
        end = this.next.match(parse, reached);
      } while (end > reached);
    }
    parse.result = items;
    return reached;
  }
  skip(parse, position) {
    let end = this.first.skip(parse, position);
    if (end === 0) return this.isOptional ? position : 0;
    let reached;
    do {
      reached = end;
      end = this.next.skip(parse, reached);
    } while (end > reached);
    return reached;
  }
}

class Run extends Repetition {
  constructor(members, isOptional) {
    super(members, members, isOptional);
  }
  skip(parse, position) {
    const end = this.first.endOfRun(parse, position);
    return end > position || this.isOptional ? end : 0;
  }
}

class Optional {
  constructor(body, fallback) {
    this.body = body;
    this.fallback = fallback;
  }
  match(parse, position) {
    const end = this.body.match(parse, position);
    if (end > 0) return end;
    parse.result = this.fallback;
    return position;
  }
  skip(parse, position) {
    const end = this.body.skip(parse, position);
    return end > 0 ? end : position;
  }
}

class After {
  constructor(leader, body) {
    this.leader = leader;
    this.body = body;
  }
  match(parse, position) {
    const end = this.leader.skip(parse, position);
    return end === 0 ? 0 : this.body.match(parse, end);
  }
  skip(parse, position) {
    const end = this.leader.skip(parse, position);
    return end === 0 ? 0 : this.body.skip(parse, end);
  }
}

class TextOf {
  constructor(body) {
    this.body = body;
  }
  match(parse, position) {
    const end = this.body.skip(parse, position);
    if (end > 0) parse.result = parse.text.slice(position - 1, end - 1);
    return end;
  }
  skip(parse, position) {
    return this.body.skip(parse, position);
  }
}

class Token {
  constructor(body, layout, label) {
    this.body = body;
    this.layout = layout;
    this.label = label;
  }
  match(parse, position) {
    const start = parse.skip(this.layout, position);
    const outerFloor = parse.floor;
    if (outerFloor <= start) parse.floor = start + 1;
    const end = this.body.match(parse, start);
    parse.floor = outerFloor;
    if (end === 0) return parse.fail(this.label, start);
    parse.result = { value: parse.result, start, end: end - 1, parse };
    return end;
  }
  skip(parse, position) {
    const start = parse.skip(this.layout, position);
    const outerFloor = parse.floor;
    if (outerFloor <= start) parse.floor = start + 1;
    const end = this.body.skip(parse, start);
    parse.floor = outerFloor;
    return end === 0 ? parse.fail(this.label, start) : end;
  }
}

class Transforming {
  constructor(body, transform) {
    this.body = body;
    this.transform = transform;
  }
  match(parse, position) {
    const end = this.body.match(parse, position);
    if (end > 0) parse.result = this.transform(parse.result);
    return end;
  }
  skip(parse, position) {
    return this.body.skip(parse, position);
  }
}

class Indirection {
  constructor() {
    this.target = null;
  }
  match(parse, position) {
    return this.target.match(parse, position);
  }
  skip(parse, position) {
    return this.target.skip(parse, position);
  }
}

module.exports = {
  parseAll, Characters, Literal, InOrder, FirstOf, Repetition, Run, Optional, After, TextOf, Token, Transforming,
  Indirection,
};
