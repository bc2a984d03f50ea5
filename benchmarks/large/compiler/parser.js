// A recursive-descent parser, with precedence climbing for the binary operators.

"use strict";

const ast = require("./ast.js");
const diagnostics = require("./diagnostics.js");

class InfixRule {
  constructor(level, build) {
    this.level = level;
    this.build = build;
  }
}

const infixRules = new Map();

function defineInfix(mark, level, build) {
  infixRules.set(mark, new InfixRule(level, build));
}

defineInfix("||", 1, (line, a, b) => new ast.Disjunction(line, a, b));
defineInfix("&&", 2, (line, a, b) => new ast.Conjunction(line, a, b));
defineInfix("==", 3, (line, a, b) => new ast.Equal(line, a, b));
defineInfix("!=", 3, (line, a, b) => new ast.Unequal(line, a, b));
defineInfix("<", 4, (line, a, b) => new ast.Less(line, a, b));
defineInfix("<=", 4, (line, a, b) => new ast.AtMost(line, a, b));
defineInfix(">", 4, (line, a, b) => new ast.Greater(line, a, b));
defineInfix(">=", 4, (line, a, b) => new ast.AtLeast(line, a, b));
defineInfix("~", 5, (line, a, b) => new ast.Concatenation(line, a, b));
defineInfix("+", 6, (line, a, b) => new ast.Addition(line, a, b));
defineInfix("-", 6, (line, a, b) => new ast.Subtraction(line, a, b));
defineInfix("*", 7, (line, a, b) => new ast.Product(line, a, b));
defineInfix("/", 7, (line, a, b) => new ast.Quotient(line, a, b));
defineInfix("%", 7, (line, a, b) => new ast.Remainder(line, a, b));

class TokenReader {
  constructor(input) {
    this.input = input;
    this.position = 0;
  }

  current() {
    return this.input[this.position];
  }

  here() {
    return this.current().line;
  }

  advance() {
    const token = this.current();
    if (!token.isEnd()) this.position += 1;
    return token;
  }

  sees(mark) {
    return this.current().isSpelled(mark);
  }

  skips(mark) {
    if (!this.sees(mark)) return false;
    this.advance();
    return true;
  }

  fail(wanted) {
    throw new diagnostics.ParseError(
      `${this.here()}: expected ${wanted} near ${this.current().describe()}`,
    );
  }

  expect(mark) {
    if (!this.skips(mark)) this.fail(`'${mark}'`);
  }

  expectName() {
    if (!this.current().isName()) this.fail("a name");
    return this.advance().lexeme;
  }

  itemsUntilBy(closer, parseItem) {
    const items = [];
    while (!this.skips(closer)) {
      if (items.length > 0) this.expect(",");
      items.push(parseItem());
    }
    return items;
  }

  endedBy(node, mark) {
    this.expect(mark);
    return node;
  }
}

class Parser extends TokenReader {
  parseProgram() {
    const declarations = [];
    while (!this.current().isEnd()) {
      declarations.push(this.parseDeclaration());
    }
    return new ast.Program(1, declarations);
  }

  parseDeclaration() {
    const line = this.here();
    switch (this.advance().key()) {
      case "fn":
        return this.parseFunction(line);
      case "record":
        return this.parseRecord(line);
      case "enum":
        return this.parseEnum(line);
      default:
        return this.fail("a declaration");
    }
  }

  parseFunction(line) {
    const name = this.endedBy(this.expectName(), "(");
    const parameters = this.itemsUntilBy(
      ")",
      () => new ast.Parameter(this.here(), this.expectName(), this.parseAnnotation()),
    );
    this.expect("->");
    return new ast.FunctionDeclaration(
      line,
      name,
      parameters,
      this.parseType(),
      this.parseCompound(),
    );
  }

  parseRecord(line) {
    const name = this.endedBy(this.expectName(), "{");
    const fields = this.itemsUntilBy(
      "}",
      () => new ast.FieldDeclaration(this.here(), this.expectName(), this.parseAnnotation()),
    );
    return new ast.RecordDeclaration(line, name, fields);
  }

  parseEnum(line) {
    const name = this.endedBy(this.expectName(), "{");
    return new ast.EnumDeclaration(
      line,
      name,
      this.itemsUntilBy("}", () => this.expectName()),
    );
  }

  parseAnnotation() {
    this.expect(":");
    return this.parseType();
  }

  parseType() {
    const line = this.here();
    if (this.skips("[")) {
      return new ast.ArrayType(line, this.endedBy(this.parseType(), "]"));
    }
    if (this.skips("(")) {
      const parameters = this.itemsUntilBy(")", () => this.parseType());
      this.expect("->");
      return new ast.FunctionType(line, parameters, this.parseType());
    }
    return new ast.NamedType(line, this.expectName());
  }

  parseCompound() {
    const line = this.here();
    const statements = [];
    this.expect("{");
    while (!this.skips("}")) {
      statements.push(this.parseStatement());
    }
    return new ast.Compound(line, statements);
  }

  parseStatement() {
    const line = this.here();
    if (this.sees("{")) return this.parseCompound();
    if (this.skips("if")) return this.parseIf(line);
    if (this.skips("while")) {
      return new ast.WhileLoop(line, this.parseExpression(), this.parseCompound());
    }
    if (this.skips("for")) return this.parseRangeLoop(line);
    if (this.skips("each")) return this.parseEachLoop(line);
    if (this.skips("switch")) return this.parseSwitch(line);
    return this.endedBy(this.parseSimpleStatement(line), ";");
  }

  parseSimpleStatement(line) {
    if (this.skips("let")) return this.parseLet(line);
    if (this.skips("var")) return this.parseVar(line);
    if (this.skips("do")) return this.parseDoLoop(line);
    if (this.skips("print")) return this.parsePrint(line);
    if (this.skips("assert")) return new ast.Assertion(line, this.parseExpression());
    if (this.skips("return")) return new ast.ReturnStatement(line, this.parseExpression());
    if (this.skips("break")) return new ast.BreakStatement(line);
    if (this.skips("continue")) return new ast.ContinueStatement(line);
    const target = this.parseExpression();
    if (this.skips("=")) return new ast.Assignment(line, target, this.parseExpression());
    if (this.skips("+=")) return new ast.Increment(line, target, this.parseExpression());
    return new ast.Evaluation(line, target);
  }

  parseLet(line) {
    return new ast.LetDeclaration(
      line,
      this.endedBy(this.expectName(), "="),
      this.parseExpression(),
    );
  }

  parseVar(line) {
    return new ast.VarDeclaration(
      line,
      this.expectName(),
      this.endedBy(this.parseAnnotation(), "="),
      this.parseExpression(),
    );
  }

  parsePrint(line) {
    this.expect("(");
    return new ast.PrintStatement(line, this.parseExpressionsUntil(")"));
  }

  parseIf(line) {
    return new ast.IfStatement(
      line,
      this.parseExpression(),
      this.parseCompound(),
      this.parseElse(),
    );
  }

  parseElse() {
    return this.skips("else") ? this.parseCompound() : new ast.Compound(this.here(), []);
  }

  parseDoLoop(line) {
    const body = this.endedBy(this.parseCompound(), "while");
    return new ast.DoLoop(line, this.parseExpression(), body);
  }

  parseCounter() {
    return new ast.LoopVariable(this.here(), this.endedBy(this.expectName(), "in"));
  }

  parseRangeLoop(line) {
    const counter = this.parseCounter();
    const low = this.endedBy(this.parseExpression(), "..");
    return new ast.RangeLoop(line, counter, low, this.parseExpression(), this.parseCompound());
  }

  parseEachLoop(line) {
    return new ast.EachLoop(
      line,
      this.parseCounter(),
      this.parseExpression(),
      this.parseCompound(),
    );
  }

  parseSwitch(line) {
    const subject = this.endedBy(this.parseExpression(), "{");
    const arms = [];
    while (this.skips("case")) {
      arms.push(new ast.SwitchArm(this.here(), this.parseExpression(), this.parseCompound()));
    }
    return new ast.SwitchStatement(line, subject, arms, this.endedBy(this.parseElse(), "}"));
  }

  parseExpressionsUntil(closer) {
    return this.itemsUntilBy(closer, () => this.parseExpression());
  }

  parseExpression() {
    const condition = this.parseBinary(1);
    if (!this.skips("?")) return condition;
    return new ast.Conditional(
      condition.line,
      condition,
      this.endedBy(this.parseExpression(), ":"),
      this.parseExpression(),
    );
  }

  parseBinary(lowest) {
    let left = this.parseOperand();
    while (infixRules.has(this.current().key())) {
      const rule = infixRules.get(this.current().key());
      if (rule.level < lowest) return left;
      left = rule.build(this.advance().line, left, this.parseBinary(rule.level + 1));
    }
    return left;
  }

  parseOperand() {
    return this.parseSuffixes(this.advance().beginExpression(this));
  }

  parseSuffixes(subject) {
    const line = this.here();
    if (this.skips("(")) {
      return this.parseSuffixes(new ast.Call(line, subject, this.parseExpressionsUntil(")")));
    } else if (this.skips("[")) {
      return this.parseSuffixes(
        new ast.Subscript(line, subject, this.endedBy(this.parseExpression(), "]")),
      );
    } else if (this.skips(".")) {
      return this.parseSuffixes(new ast.Selection(line, subject, this.expectName()));
    } else {
      return subject;
    }
  }

  afterName(token) {
    if (this.skips("::")) {
      return new ast.EnumValue(token.line, token.lexeme, this.expectName());
    }
    return new ast.Variable(token.line, token.lexeme);
  }

  afterKeyword(token) {
    switch (token.lexeme) {
      case "true":
        return new ast.BoolLiteral(token.line, true);
      case "false":
        return new ast.BoolLiteral(token.line, false);
      case "new":
        return this.parseRecordLiteral(token.line);
      default:
        return this.fail("an expression");
    }
  }

  afterPunctuation(token) {
    const line = token.line;
    switch (token.lexeme) {
      case "(":
        return this.endedBy(this.parseExpression(), ")");
      case "[":
        return new ast.ArrayLiteral(line, this.parseExpressionsUntil("]"));
      case "-":
        return new ast.Negation(line, this.parseOperand());
      case "!":
        return new ast.Inversion(line, this.parseOperand());
      case "#":
        return new ast.LengthOf(line, this.parseOperand());
      case "$":
        return new ast.TextOf(line, this.parseOperand());
      default:
        return this.fail("an expression");
    }
  }

  parseRecordLiteral(line) {
    const name = this.endedBy(this.expectName(), "(");
    return new ast.RecordLiteral(
      line,
      name,
      this.itemsUntilBy(")", () => this.parseFieldValue()),
    );
  }

  parseFieldValue() {
    return new ast.FieldValue(
      this.here(),
      this.endedBy(this.expectName(), ":"),
      this.parseExpression(),
    );
  }
}

module.exports = { Parser };
