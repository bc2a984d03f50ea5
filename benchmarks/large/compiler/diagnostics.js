// Errors and warnings, and the log that collects them.

"use strict";

const text = require("./text.js");

class ParseError extends Error {}
class CheckError extends Error {}

class Diagnostic {
  constructor(line, message) {
    this.line = line;
    this.message = message;
  }

  isError() {
    return false;
  }

  describe() {
    return `${this.line}: ${this.severity()}: ${this.message}`;
  }

  severity() {
    return "note";
  }
}

class Warning extends Diagnostic {
  severity() {
    return "warning";
  }
}

class Fault extends Diagnostic {
  severity() {
    return "error";
  }

  isError() {
    return true;
  }
}

class Journal {
  constructor() {
    this.entries = [];
  }

  error(line, message) {
    this.entries.push(new Fault(line, message));
  }

  warn(line, message) {
    this.entries.push(new Warning(line, message));
  }

  errorCount() {
    return this.entries.filter((each) => each.isError()).length;
  }

  warningCount() {
    return this.entries.length - this.errorCount();
  }

  report() {
    const ordered = this.entries.toSorted((a, b) => a.line - b.line);
    return text.join(
      ordered.map((each) => each.describe()),
      "\n",
    );
  }
}

module.exports = { ParseError, CheckError, Journal };
