// The kinds of token. Each knows how to begin an expression, if it can.

"use strict";

const ast = require("./ast.js");

class Token {
  constructor(line, lexeme) {
    this.line = line;
    this.lexeme = lexeme;
  }

  isSpelled(wanted) {
    return false;
  }

  isName() {
    return false;
  }

  isEnd() {
    return false;
  }

  key() {
    return "";
  }

  describe() {
    return `'${this.lexeme}'`;
  }

  beginExpression(parser) {
    return parser.fail("an expression");
  }
}

class NameToken extends Token {
  isName() {
    return true;
  }

  beginExpression(parser) {
    return parser.afterName(this);
  }
}

class NumberToken extends Token {
  beginExpression(parser) {
    return new ast.IntLiteral(this.line, Number(this.lexeme));
  }
}

class StringToken extends Token {
  describe() {
    return "a string";
  }

  beginExpression(parser) {
    return new ast.StringLiteral(this.line, this.lexeme);
  }
}

class FixedToken extends Token {
  isSpelled(wanted) {
    return this.lexeme === wanted;
  }

  key() {
    return this.lexeme;
  }
}

class KeywordToken extends FixedToken {
  beginExpression(parser) {
    return parser.afterKeyword(this);
  }
}

class PunctuationToken extends FixedToken {
  beginExpression(parser) {
    return parser.afterPunctuation(this);
  }
}

class EndToken extends Token {
  constructor(line) {
    super(line, "");
  }

  isEnd() {
    return true;
  }

  describe() {
    return "the end of the file";
  }
}

module.exports = { NameToken, NumberToken, StringToken, KeywordToken, PunctuationToken, EndToken };
