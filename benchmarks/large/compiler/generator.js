// Makes pseudo-random source programs. They are valid, unless faults are asked for.

"use strict";

const text = require("./text.js");

const words = ["alpha", "total", "item", "count", "left", "node", "width", "key", "rest", "mark"];
const valueTypes = ["int", "int", "int", "bool", "string", "[int]", "Pair", "Colour"];
const colours = ["Red", "Green", "Blue"];

class RandomSource {
  constructor(seed) {
    this.state = (seed * 7919 + 104729) % 2147483647;
  }

  below(limit) {
    this.state = (this.state * 48271) % 2147483647;
    return this.state % limit;
  }

  oneIn(odds) {
    return this.below(odds) === 0;
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }
}

class Local {
  constructor(name, typeName, isWritable) {
    this.name = name;
    this.typeName = typeName;
    this.isWritable = isWritable;
  }
}

class RoutineSketch {
  constructor(name, parameterTypes, typeName) {
    this.name = name;
    this.parameterTypes = parameterTypes;
    this.typeName = typeName;
  }
}

class ExpressionMaker {
  constructor(seed, isFaulty) {
    this.isFaulty = isFaulty;
    this.random = new RandomSource(seed);
    this.locals = [];
    this.routines = [];
  }

  expression(wanted, depth) {
    if (this.isFaulty && this.random.oneIn(60)) return this.faultyExpression();
    if (depth <= 0 || this.random.oneIn(5)) return this.leaf(wanted);
    if (this.random.oneIn(7)) return this.callGiving(wanted, depth - 1);
    if (this.random.oneIn(14)) return this.choice(wanted, depth - 1);
    switch (wanted) {
      case "int":
        return this.intExpression(depth - 1);
      case "bool":
        return this.boolExpression(depth - 1);
      case "string":
        return this.stringExpression(depth - 1);
      default:
        return this.construction(wanted, depth - 1);
    }
  }

  faultyExpression() {
    return this.random.pick([
      "missing",
      "(1 + true)",
      "(#7)",
      "Colour::Mauve",
      '"a".size',
      "twice(1, 2)",
    ]);
  }

  leaf(wanted) {
    const candidates = this.locals.filter((each) => each.typeName === wanted);
    if (candidates.length === 0 || this.random.oneIn(4)) {
      return this.construction(wanted, 0);
    }
    return this.random.pick(candidates).name;
  }

  construction(wanted, depth) {
    switch (wanted) {
      case "int":
        return `${this.random.below(20)}`;
      case "bool":
        return this.random.pick(["true", "false"]);
      case "string":
        return `"${this.random.pick(words)}"`;
      case "Colour":
        return `Colour::${this.random.pick(colours)}`;
      case "[int]":
        return `[${this.expressions(["int", "int", "int"], depth)}]`;
      default:
        return `new Pair(code: ${this.expression("int", depth)}, tag: ${this.leaf("string")})`;
    }
  }

  expressions(wantedTypes, depth) {
    return text.commas(wantedTypes.map((each) => this.expression(each, depth)));
  }

  callGiving(wanted, depth) {
    const candidates = this.routines.filter((each) => each.typeName === wanted);
    if (candidates.length === 0) return this.leaf(wanted);
    const callee = this.random.pick(candidates);
    return `${callee.name}(${this.expressions(callee.parameterTypes, depth)})`;
  }

  choice(wanted, depth) {
    const condition = this.expression("bool", depth);
    return `(${condition} ? ${this.expression(wanted, depth)} : ${this.expression(wanted, depth)})`;
  }

  infix(marks, wanted, depth) {
    const left = this.expression(wanted, depth);
    return `(${left} ${this.random.pick(marks)} ${this.expression(wanted, depth)})`;
  }

  intExpression(depth) {
    switch (this.random.below(12)) {
      case 0:
        return `(-${this.expression("int", depth)})`;
      case 1:
        return `(#${this.expression(this.random.pick(["string", "[int]"]), depth)})`;
      case 2:
        return `${this.leaf("[int]")}[${this.expression("int", depth)}]`;
      case 3:
        return `${this.expression("Pair", depth)}.code`;
      case 4:
        return `twice(double, ${this.expression("int", depth)})`;
      default:
        return this.infix(["+", "+", "-", "*", "/", "%"], "int", depth);
    }
  }

  boolExpression(depth) {
    switch (this.random.below(7)) {
      case 0:
        return `(!${this.expression("bool", depth)})`;
      case 1:
      case 2:
        return this.infix(["&&", "||"], "bool", depth);
      case 3:
        return this.infix(["==", "!="], this.random.pick(["int", "string", "Colour"]), depth);
      default:
        return this.infix(["<", "<=", ">", ">="], "int", depth);
    }
  }

  stringExpression(depth) {
    switch (this.random.below(4)) {
      case 0:
        return `($${this.expression("int", depth)})`;
      case 1:
        return `${this.expression("Pair", depth)}.tag`;
      default:
        return this.infix(["~"], "string", depth);
    }
  }
}

class ProgramMaker extends ExpressionMaker {
  constructor(seed, isFaulty) {
    super(seed, isFaulty);
    this.out = new text.Writer();
    this.nameCount = 0;
    this.loopDepth = 0;
    this.returnTypeName = "int";
  }

  newName() {
    this.nameCount += 1;
    return `${this.random.pick(words)}${this.nameCount}`;
  }

  scoped(action) {
    const outerCount = this.locals.length;
    action();
    while (this.locals.length > outerCount) {
      this.locals.pop();
    }
  }

  bracedAround(heading, action) {
    this.out.write(`${heading} {`);
    this.out.indented(() => this.scoped(action));
    this.out.write("}");
  }

  someStatements(depth) {
    for (let n = 1 + this.random.below(3); n > 0; n--) {
      this.statement(depth);
    }
  }

  section(heading, depth) {
    this.bracedAround(heading, () => this.someStatements(depth));
  }

  loopSection(heading, depth) {
    this.loopDepth += 1;
    this.section(heading, depth);
    this.loopDepth -= 1;
  }

  statement(depth) {
    if (depth <= 0 || this.random.below(5) < 3) {
      this.simpleStatement();
      return;
    }
    switch (this.random.below(9)) {
      case 0:
        this.loopSection(`while ${this.expression("bool", 2)}`, depth - 1);
        break;
      case 1:
        this.doLoop(depth - 1);
        break;
      case 2:
        this.countedLoop("for", `${this.leaf("int")} .. ${this.expression("int", 1)}`, depth - 1);
        break;
      case 3:
        this.countedLoop("each", this.expression("[int]", 1), depth - 1);
        break;
      case 4:
        this.switchStatement(depth - 1);
        break;
      case 5:
        this.section("", depth - 1);
        break;
      default:
        this.ifStatement(depth - 1);
    }
  }

  simpleStatement() {
    switch (this.random.below(12)) {
      case 0:
      case 1:
      case 2:
      case 3:
        this.declaration();
        break;
      case 4:
        this.out.write(`print(${this.expressions(["string", this.random.pick(valueTypes)], 2)});`);
        break;
      case 5:
        this.out.write(`assert ${this.expression("bool", 2)};`);
        break;
      case 6:
        this.out.write(`${this.callGiving("int", 2)}; // for its effect`);
        break;
      case 7:
        this.earlyExit();
        break;
      case 8:
        this.out.write(`${this.leaf("Pair")}.code += ${this.expression("int", 2)};`);
        break;
      default:
        this.assignment();
    }
  }

  declaration() {
    const declared = new Local(this.newName(), this.random.pick(valueTypes), this.random.oneIn(2));
    const initial = this.expression(declared.typeName, 3);
    if (declared.isWritable) {
      this.out.write(`var ${declared.name}: ${declared.typeName} = ${initial};`);
    } else {
      this.out.write(`let ${declared.name} = ${initial};`);
    }
    this.locals.push(declared);
  }

  assignment() {
    const candidates = this.locals.filter((each) => each.isWritable);
    if (candidates.length === 0) {
      this.declaration();
      return;
    }
    const target = this.random.pick(candidates);
    if (target.typeName === "[int]") {
      this.out.write(`${target.name}[${this.leaf("int")}] = ${this.expression("int", 2)};`);
    } else {
      this.out.write(`${target.name} = ${this.expression(target.typeName, 3)};`);
    }
  }

  returnStatement() {
    this.out.write(`return ${this.expression(this.returnTypeName, 2)};`);
  }

  earlyExit() {
    this.bracedAround(`if ${this.expression("bool", 2)}`, () =>
      this.loopDepth > 0
        ? this.out.write(this.random.pick(["break;", "continue;"]))
        : this.returnStatement(),
    );
  }

  ifStatement(depth) {
    this.section(`if ${this.expression("bool", 2)}`, depth);
    if (this.random.oneIn(2)) this.section("else", depth);
  }

  doLoop(depth) {
    this.loopSection("do", depth);
    this.out.write(`while ${this.expression("bool", 2)};`);
  }

  countedLoop(keyword, over, depth) {
    this.scoped(() => {
      this.locals.push(new Local(this.newName(), "int", false));
      this.loopSection(`${keyword} ${this.locals.at(-1).name} in ${over}`, depth);
    });
  }

  switchStatement(depth) {
    const wanted = this.random.pick(["int", "Colour", "string"]);
    this.bracedAround(`switch ${this.expression(wanted, 1)}`, () => {
      for (let n = 1 + this.random.below(3); n > 0; n--) {
        this.section(`case ${this.construction(wanted, 0)}`, depth);
      }
      if (this.random.oneIn(2)) this.section("else", depth);
    });
  }

  functionDeclaration() {
    const name = this.newName();
    this.returnTypeName = this.random.pick(valueTypes);
    this.scoped(() => {
      for (let n = 1 + this.random.below(3); n > 0; n--) {
        this.locals.push(new Local(this.newName(), this.random.pick(valueTypes), false));
      }
      const formals = text.commas(this.locals.map((each) => `${each.name}: ${each.typeName}`));
      const formalTypes = this.locals.map((each) => each.typeName);
      this.bracedAround(`fn ${name}(${formals}) -> ${this.returnTypeName}`, () => {
        for (let n = 3 + this.random.below(4); n > 0; n--) {
          this.statement(2);
        }
        this.returnStatement();
      });
      this.routines.push(new RoutineSketch(name, formalTypes, this.returnTypeName));
    });
  }

  generate() {
    this.out.write(`enum Colour { ${text.commas(colours)} }`);
    this.out.write("record Pair { code: int, tag: string }");
    this.out.write("fn double(n: int) -> int { return n * 2; }");
    this.out.write("fn twice(f: (int) -> int, n: int) -> int { return f(f(n)); }");
    for (let n = 3 + this.random.below(3); n > 0; n--) {
      this.functionDeclaration();
    }
    return this.out.contents();
  }
}

module.exports = { ProgramMaker };
