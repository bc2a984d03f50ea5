// Turns source text into a list of tokens.

"use strict";

const diagnostics = require("./diagnostics.js");
const tokens = require("./tokens.js");

const keywords = new Set([
  "assert",
  "break",
  "case",
  "continue",
  "do",
  "each",
  "else",
  "enum",
  "false",
  "fn",
  "for",
  "if",
  "in",
  "let",
  "new",
  "print",
  "record",
  "return",
  "switch",
  "true",
  "var",
  "while",
]);
const digraphs = new Set(["<=", ">=", "==", "!=", "&&", "||", "+=", "..", "::", "->"]);
const marks = "()[]{}<>+-*/%~!#$?:;,.=";

function isDigit(character) {
  return character >= "0" && character <= "9";
}

function isLetter(character) {
  return (character >= "a" && character <= "z") || (character >= "A" && character <= "Z");
}

class Lexer {
  constructor(source) {
    this.source = source;
    this.position = 0;
    this.line = 1;
  }

  atEnd() {
    return this.position >= this.source.length;
  }

  peek(offset) {
    return this.position + offset >= this.source.length ? "" : this.source[this.position + offset];
  }

  current() {
    return this.peek(0);
  }

  advance() {
    const character = this.current();
    if (character === "\n") this.line += 1;
    this.position += 1;
    return character;
  }

  takeWhile(test) {
    const start = this.position;
    while (!this.atEnd() && test(this.current())) {
      this.advance();
    }
    return this.source.slice(start, this.position);
  }

  skipBlanks() {
    this.takeWhile((c) => c === " " || c === "\n");
    if (this.current() === "/" && this.peek(1) === "/") {
      this.takeWhile((c) => c !== "\n");
      this.skipBlanks();
    }
  }

  scanWord() {
    const word = this.takeWhile((c) => isLetter(c) || isDigit(c));
    if (keywords.has(word)) return new tokens.KeywordToken(this.line, word);
    return new tokens.NameToken(this.line, word);
  }

  scanNumber() {
    return new tokens.NumberToken(
      this.line,
      this.takeWhile((c) => isDigit(c)),
    );
  }

  scanString() {
    this.advance();
    const inside = this.takeWhile((c) => c !== '"');
    if (this.atEnd()) throw new diagnostics.ParseError(`${this.line}: a string has no end`);
    this.advance();
    return new tokens.StringToken(this.line, inside);
  }

  scanPunctuation() {
    const mark = this.advance();
    if (digraphs.has(mark + this.current())) {
      return new tokens.PunctuationToken(this.line, mark + this.advance());
    }
    if (!marks.includes(mark)) {
      throw new diagnostics.ParseError(`${this.line}: stray ${mark}`);
    }
    return new tokens.PunctuationToken(this.line, mark);
  }

  scanToken() {
    const character = this.current();
    if (isLetter(character)) {
      return this.scanWord();
    } else if (isDigit(character)) {
      return this.scanNumber();
    } else if (character === '"') {
      return this.scanString();
    } else {
      return this.scanPunctuation();
    }
  }

  scanAll() {
    const found = [];
    this.skipBlanks();
    while (!this.atEnd()) {
      found.push(this.scanToken());
      this.skipBlanks();
    }
    found.push(new tokens.EndToken(this.line));
    return found;
  }
}

module.exports = { Lexer };
