// The types of the source language.

"use strict";

const diagnostics = require("./diagnostics.js");
const text = require("./text.js");

class BaseType {
  describe() {
    throw new Error("describe is abstract");
  }

  isUnknown() {
    return false;
  }

  hasLength() {
    return false;
  }

  isComparable() {
    return false;
  }

  sameAs(other) {
    return this === other;
  }

  accepts(other) {
    return other.isUnknown() || this.sameAs(other);
  }

  refuse(what) {
    throw new diagnostics.CheckError(`${this.describe()} ${what}`);
  }

  elementType() {
    return this.refuse("has no elements");
  }

  fieldType(wanted) {
    return this.refuse(`has no field ${wanted}`);
  }

  ordinalOf(wanted) {
    return this.refuse(`has no member ${wanted}`);
  }

  resultFor(actualTypes) {
    return this.refuse("cannot be called");
  }
}

// The type of a faulty expression. It fits everywhere, so that a fault is reported once.
class UnknownType extends BaseType {
  describe() {
    return "?";
  }

  isUnknown() {
    return true;
  }

  hasLength() {
    return true;
  }

  isComparable() {
    return true;
  }

  accepts(other) {
    return true;
  }

  elementType() {
    return this;
  }

  fieldType(wanted) {
    return this;
  }

  resultFor(actualTypes) {
    return this;
  }
}

class NominalType extends BaseType {
  constructor(name) {
    super();
    this.name = name;
  }

  describe() {
    return this.name;
  }
}

class ScalarType extends NominalType {
  isComparable() {
    return true;
  }
}

class StringType extends ScalarType {
  constructor() {
    super("string");
  }

  hasLength() {
    return true;
  }
}

class EnumType extends ScalarType {
  constructor(name, members) {
    super(name);
    this.members = members;
  }

  ordinalOf(wanted) {
    if (!this.members.includes(wanted)) this.refuse(`has no member ${wanted}`);
    return this.members.indexOf(wanted);
  }
}

class RecordType extends NominalType {
  constructor(name) {
    super(name);
    this.fieldTypes = new Map();
    this.offsets = new Map();
  }

  addField(fieldName, itsType) {
    this.offsets.set(fieldName, this.offsets.size * 8);
    this.fieldTypes.set(fieldName, itsType);
  }

  fieldType(wanted) {
    return this.fieldTypes.get(wanted) ?? this.refuse(`has no field ${wanted}`);
  }

  offsetOf(wanted) {
    return this.offsets.get(wanted);
  }

  byteSize() {
    return this.offsets.size * 8;
  }
}

class ArrayOf extends BaseType {
  constructor(element) {
    super();
    this.element = element;
  }

  describe() {
    return `[${this.element.describe()}]`;
  }

  hasLength() {
    return true;
  }

  elementType() {
    return this.element;
  }

  sameAs(other) {
    if ("element" in other) return this.element.accepts(other.element);
    return false;
  }
}

class FunctionOf extends BaseType {
  constructor(parameters, result) {
    super();
    this.parameters = parameters;
    this.result = result;
  }

  describe() {
    const described = this.parameters.map((each) => each.describe());
    return `(${text.commas(described)}) -> ${this.result.describe()}`;
  }

  takes(actualTypes) {
    if (actualTypes.length !== this.parameters.length) return false;
    for (const [i, formal] of this.parameters.entries()) {
      const actual = actualTypes[i];
      if (!formal.accepts(actual)) return false;
    }
    return true;
  }

  sameAs(other) {
    if ("parameters" in other)
      return this.takes(other.parameters) && this.result.accepts(other.result);
    return false;
  }

  resultFor(actualTypes) {
    if (!this.takes(actualTypes)) this.refuse("does not take these arguments");
    return this.result;
  }
}

const unknown = new UnknownType();
const int = new ScalarType("int");
const bool = new ScalarType("bool");
const string = new StringType();

module.exports = { EnumType, RecordType, ArrayOf, FunctionOf, unknown, int, bool, string };
