// Takes source programs through every phase, and keeps totals of what happened.

"use strict";

const checking = require("./checker.js");
const diagnostics = require("./diagnostics.js");
const emitting = require("./emitter.js");
const lexing = require("./lexer.js");
const lowering = require("./lowering.js");
const parsing = require("./parser.js");
const passes = require("./passes.js");
const printing = require("./printer.js");
const resolving = require("./resolver.js");
const rewriting = require("./rewriter.js");
const text = require("./text.js");

class Driver {
  constructor() {
    this.totals = new Map();
    this.digests = new Map();
    this.pipeline = passes.standardPasses();
  }

  tally(what, amount) {
    this.totals.set(what, (this.totals.get(what) ?? 0) + amount);
  }

  digest(what, string) {
    this.digests.set(what, text.checksum(string, this.digests.get(what) ?? 0));
  }

  parse(source) {
    const scanned = new lexing.Lexer(source).scanAll();
    this.tally("tokens", scanned.length);
    const tree = new parsing.Parser(scanned).parseProgram();
    this.tally("nodes", tree.nodeCount());
    return tree;
  }

  analyse(tree) {
    const log = new diagnostics.Journal();
    new resolving.Resolver(log).visit(tree);
    new checking.Checker(log).visit(tree);
    this.tally("errors", log.errorCount());
    this.tally("warnings", log.warningCount());
    this.digest("diagnostics", log.report());
    return log.errorCount() === 0;
  }

  simplify(tree) {
    const folder = new rewriting.Folder();
    folder.visit(tree);
    this.tally("folds", folder.foldCount);
    this.digest("listings", new printing.Printer().format(tree));
  }

  translate(tree) {
    const procedures = new lowering.Lowerer().lower(tree);
    for (const routine of procedures) {
      this.tally("instructions lowered", routine.instructionCount());
      for (const pass of this.pipeline) {
        pass.runOn(routine);
      }
      this.tally("instructions kept", routine.instructionCount());
    }
    const emitter = new emitting.Emitter();
    this.digest("assembly", emitter.assemble(procedures));
    this.tally("lines emitted", emitter.lineCount());
  }

  compile(source) {
    this.tally("programs", 1);
    try {
      const tree = this.parse(source);
      if (this.analyse(tree)) {
        this.simplify(tree);
        this.translate(tree);
      } else {
        this.tally("rejected", 1);
      }
    } catch (problem) {
      if (!(problem instanceof diagnostics.ParseError)) throw problem;
      this.tally("unparsed", 1);
      this.digest("diagnostics", problem.message);
    }
  }

  printSummary() {
    this.totals.forEach((total, what) => console.log(`${what}: ${total}`));
    console.log(text.commas(this.pipeline.map((pass) => `${pass.name} ${pass.changeCount}`)));
    this.digests.forEach((sum, what) => console.log(`checksum of ${what}: ${sum}`));
  }
}

module.exports = { Driver };
