// What lowered Libretto code calls: sequences, errors, text, and the predefined functions.
//
// A predefined function takes the context first. Its header is in frontend/src/libretto/program/predefined.libretto,
// and dispatch has checked the classes that the header names.
import "libretto/values" as values

// The running program, which knows every `toString`.
var program

method start(running: Unknown) -> Done { program := running }

// Sequences.

method realOf(number: Number) -> Unknown { values.realOf(number) }
method listOf(elements: Unknown) -> Unknown { values.listOf(elements) }
method sequenceOf(elements: List) -> Unknown { values.sequenceOf(elements) }
method sizeOf(value: Unknown) -> Number { values.sizeOf(value) }
method append(first: Unknown, second: Unknown) -> Unknown { values.append(first, second) }
method asReals(value: Unknown) -> Unknown { values.asReals(value) }
method areEqual(left: Unknown, right: Unknown) -> Boolean { values.areEqual(left, right) }
method allSuit(value: Unknown, wanted: Number, test: Predicate1) -> Boolean { values.allSuit(value, wanted, test) }
method singleOf(value: Unknown) -> Unknown { if (primitive.isSequence(value)) then { false } else { value } }

// `results` is the first result of a path, or the list of several.
method gather(results: Unknown, next: Unknown) -> Unknown {
    if (primitive.isList(results)) then { return values.add(next) to(results) }
    if (values.isEmpty(next)) then { return results }
    values.add(next) to(values.add(results) to(primitive.newList))
}

method isIndex(index: Unknown) of(value: Unknown) -> Boolean is confidential {
    if (primitive.isNumber(index).not) then { wrongClass(index, "Int", "an index") }
    (index ≥ 0) && { index < sizeOf(value) }
}

method elementAt(value: Unknown, index: Unknown) -> Unknown {
    if (values.isEmpty(index)) then { return false }
    if (isIndex(index) of(value)) then { values.element(index + 1) of(value) } else { false }
}

method elementsFrom(value: Unknown, index: Number) -> Unknown {
    sequenceOf(values.add(value) from(index + 1) upTo(sizeOf(value)) to(primitive.newList))
}

method replaceAt(value: Unknown, index: Unknown, replacement: Unknown) -> Unknown {
    if (isIndex(index) of(value).not) then {
        fail("BoundsError", "there is no element {index} in a sequence of {sizeOf(value)}")
    }
    def front = values.add(replacement) to(values.add(value) from(1) upTo(index) to(primitive.newList))
    sequenceOf(values.add(value) from(index + 2) upTo(sizeOf(value)) to(front))
}

method removeAt(value: Unknown, index: Unknown) -> Unknown {
    if (isIndex(index) of(value)) then { replaceAt(value, index, false) } else { value }
}

// Errors.

once method Error -> ExceptionKind is confidential { Exception.refine "Error" }

method fail(kind: String, message: String) -> None { core.raiseFault(kind) message(message) }
method throw(context: Unknown, value: Unknown) -> None { throwIn(context, value, context) }

method throwIn(_: Unknown, value: Unknown, context: Unknown) -> None {
    checkCount(value, 1, "error")
    Error.raise(textOf(value)) with [value, singleOf(context)]
}

// A fault that the runtime finds is caught as its message.
method thrownValue(packet: ExceptionPacket) -> Unknown {
    if (primitive.identical(packet.exception, Error)) then { packet.data.at(1) } else { packet.message }
}

method thrownContext(packet: ExceptionPacket, otherwise: Unknown) -> Unknown {
    if (primitive.identical(packet.exception, Error)) then { packet.data.at(2) } else { otherwise }
}

method checkCount(value: Unknown, limit: Number, role: String) -> Done {
    if (sizeOf(value) > limit) then {
        fail("TypeError", "too many values for {role}: it takes at most {limit}, but was given {sizeOf(value)}")
    }
}

method isPresent(operand: Unknown, name: String) -> Boolean {
    if (primitive.isSequence(operand)) then { checkCount(operand, 1, "an argument of {name}") }
    values.isEmpty(operand).not
}

method wrongClass(value: Unknown, wanted: String, role: String) -> None {
    fail("TypeError", "{role} must be of class {wanted}, but is {described(value)}")
}

method notFound(name: String, context: Unknown, arguments: Sequence, contextSuits: Boolean) -> None {
    if (contextSuits) then { fail("TypeError", "no definition of {name} takes {allDescribed(arguments)}") }
    fail("NoSuchMethod", "field or method {name} not found for {described(context)}")
}

method ambiguous(name: String, context: Unknown, arguments: Sequence, _: Boolean) -> None {
    def given = if (arguments.isEmpty) then { described(context) } else { allDescribed(arguments) }
    fail("RequestError", "ambiguous definitions for function {name}: more than one suits {given} best")
}

method outOfDomain(argument: Unknown) -> None {
    fail("MatchError", "the argument is out of the partial function's domain: {described(argument)}")
}

method matchingFailed(value: Unknown) -> None {
    fail("MatchError", "matching failed in assignment: the pattern does not fit {described(value)}")
}

// A value in a few words. It runs none of the program's code, so it cannot fail.
method described(value: Unknown) -> String is confidential {
    if (values.isEmpty(value)) then { return "the empty sequence" }
    if (primitive.isSequence(value)) then { return "a sequence of {sizeOf(value)} values" }
    if (primitive.isString(value)) then {
        return "the String \"{if (value.size > 60) then { value.substringFrom(1) to(57) ++ "..." } else { value }}\""
    }
    if (primitive.isNumber(value)) then { return "the Int {textOf(value)}" }
    if (values.isReal(value)) then { return "the Real {realText(value.value)}" }
    if (value.librettoClass == values.listClass) then { return "a List" }
    if (value.librettoForm == "built in") then { return plainText(value) }
    def kind = if (value.librettoForm == "object") then { "the object" } else { "an instance of" }
    "{kind} {primitive.describe(value)}"
}

method allDescribed(all: Sequence) -> String is confidential {
    core.joined(all.map { value -> described(value) }) by " and "
}

// Functions.

class partialFunctionOf(cases: Function3) -> Unknown {
    def block: Function3 is public = cases
    method librettoClass -> Number { values.partialFunctionClass }
}

method isInDomain(function: Unknown, input: Unknown) -> Boolean {
    if (function.librettoClass ≠ values.partialFunctionClass) then {
        fail("NoSuchMethod", "the method isDefinedAt is abstract")
    }
    primitive.identical(function.block.apply(false, input, true), true)
}

// In a collection function, a function runs for each element, but a sequence is indexed only once.
method contextsFor(callee: Unknown, contexts: Unknown) -> Unknown {
    if (callee.librettoClass ≥ values.functionClass) then { contexts } else { singleOf(contexts) }
}

// Applies what is neither a block of the right arity nor an object with a suitable `do`.
method applyOther(callee: Unknown, context: Unknown, arguments: Sequence) -> Unknown {
    def kind = callee.librettoClass
    def count = arguments.size
    if (kind == values.functionClass) then {
        if ((callee.librettoArity == 1) && (count == 1)) then { return apply(callee) toEach(arguments.at(1)) }
        fail("RequestError", "the function takes {callee.librettoArity - 1} argument(s), but was given {count}")
    }
    if (count == 1) then {
        def argument = arguments.at(1)
        if (kind == values.partialFunctionClass) then {
            def result = callee.block.apply(context, argument, false)
            return if (primitive.identical(result, done)) then { outOfDomain(argument) } else { result }
        }
        if (primitive.isNumber(argument)) then {
            return elementAt(if (kind == values.listClass) then { callee.elements } else { callee }, argument)
        }
    }
    if ((kind == values.stringClass) && { count ≤ 1 }) then {
        return fill(callee) context(context) escape(if (count == 0) then { false } else { arguments.at(1) })
    }
    if (kind == values.emptyClass) then { return false }
    def given = if (count == 0) then { "no arguments" } else { allDescribed(arguments) }
    fail("NoSuchMethod", "{described(callee)} has no method do that takes {given}")
}

// A function with no parameters takes its one argument as its context.
method apply(function: Function1) toEach(contexts: Unknown) -> Unknown is confidential {
    def results = primitive.newList
    values.each(contexts) do { context -> values.add(function.apply(context)) to(results) }
    sequenceOf(results)
}

once method compiledStrings -> Dictionary is confidential { dictionary.empty }

method fill(text: String) context(context: Unknown) escape(escape: Unknown) -> String is confidential {
    if (text.contains "\{".not) then { return text }
    if (compiledStrings.containsKey(text).not) then { compiledStrings.at(text) put(primitive.loadModule(text)) }
    compiledStrings.at(text).evaluate(context, escape)
}

// External fields.

class propertyOf(givenName: String, givenWriter: Function2) -> Unknown {
    def name: String is public = givenName
    def writer: Function2 is public = givenWriter
    def table: Dictionary is public = dictionary.empty
    method librettoClass -> Number { values.propertyClass }
}

method asProperty(value: Unknown) -> Unknown is confidential {
    if (value.librettoClass ≠ values.propertyClass) then { wrongClass(value, "Property", "the `this` of `@this`") }
    value
}

method valueIn(property: Unknown, owner: Unknown) -> Unknown {
    asProperty(property).table.at(values.keyFor(owner)) ifAbsent { false }
}

method storeIn(property: Unknown, owner: Unknown, value: Unknown) -> Done {
    property.table.at(values.keyFor(owner)) put(value)
}

method putPair(property: Unknown, owners: Unknown, value: Unknown) -> Unknown {
    values.each(owners) do { owner -> asProperty(property).writer.apply(owner, value) }
    property
}

method pairOf(_: Unknown, key: Unknown, value: Unknown) -> Unknown { listOf(append(key, value)) }

// Text.

method textOf(value: Unknown) -> String {
    if (primitive.isString(value)) then { return value }
    if (primitive.isNumber(value)) then { return primitive.numberAsString(value + 0) }
    if (values.isEmpty(value)) then { return "()" }
    if (primitive.isSequence(value)) then { return joinTexts(value, " ") }
    def text = program.textOf(value)
    if (primitive.isString(text)) then { text } else { wrongClass(text, "String", "the result of toString") }
}

method joinTexts(all: Unknown, separator: String) -> String {
    var text := ""
    for (1..sizeOf(all)) do { index ->
        if (index > 1) then { text := text ++ separator }
        text := text ++ textOf(values.element(index) of(all))
    }
    text
}

method realText(number: Number) -> String is confidential {
    def text = primitive.numberAsDebugString(number)
    if (text.contains "." || ((number - number) ≠ 0)) then { return text }
    if (text.contains "e") then { text.replace "e" with ".0e" } else { text ++ ".0" }
}

method plainText(value: Unknown) -> String {
    def kind = value.librettoClass
    if (kind == values.realClass) then { return realText(value.value) }
    if (kind == values.booleanClass) then { return "true" }
    if (kind < values.booleanClass) then { return textOf(value) }
    if (kind == values.listClass) then { return "[{joinTexts(value.elements, ", ")}]" }
    if (kind == values.propertyClass) then { return value.name }
    if (kind ≤ values.partialFunctionClass) then { return "a function" }
    def form = value.librettoForm
    def name = primitive.describe(value)
    if (form == "object") then { return name }
    if (form == "plain") then { return "<{name}>" }
    def parts = core.listOf(value.librettoParts.map { part -> textOf(part) })
    if (form == "infix") then { return "{parts.first} {name} {parts.second}" }
    if (form == "prefix") then { return name ++ parts.first }
    if (form == "postfix") then { parts.first ++ name } else { "{name}({core.joined(parts) by ", "})" }
}

method printContext(context: Unknown) -> Unknown { printValues(context, context) }
method printContextLine(context: Unknown) -> Unknown { printLine(context, context) }

method printValues(context: Unknown, value: Unknown) -> Unknown {
    primitive.write(textOf(value))
    context
}

method printLine(context: Unknown, value: Unknown) -> Unknown {
    primitive.writeLine(textOf(value))
    context
}

method appendText(_: Unknown, text: String, other: Unknown) -> Unknown {
    if (primitive.isString(other)) then { return text ++ other }
    if (isPresent(other, "+")) then { text ++ textOf(other) } else { false }
}

method multiplyText(_: Unknown, text: String, count: Number) -> String { primitive.stringRepeat(text, count.max(0)) }
method textLength(text: String) -> Number { text.size }
method containsText(text: String, part: String) -> Boolean { text.contains(part) }

method reverseText(text: String) -> String {
    var reversed := ""
    for (text.size.downTo(1)) do { index -> reversed := reversed ++ text.at(index) }
    reversed
}

method splitText(text: String, separator: String) -> Unknown {
    if (text.size == 0) then { text } else { sequenceOf(primitive.stringSplit(text, separator)) }
}

method repeatText(text: String, count: Number, separator: String) -> String {
    if (count < 1) then { "" } else { primitive.stringRepeat(text ++ separator, count - 1) ++ text }
}

method isBefore(_: Unknown, a: String, b: String) -> Boolean { a < b }
method isNotAfter(_: Unknown, a: String, b: String) -> Boolean { a ≤ b }
method isAfter(_: Unknown, a: String, b: String) -> Boolean { a > b }
method isNotBefore(_: Unknown, a: String, b: String) -> Boolean { a ≥ b }

// Numbers. Wherever a header says Real, the value may be an Int.

method number(value: Unknown) -> Number is confidential { values.numberIn(value) }

method divisor(value: Number) -> Number is confidential {
    if (value == 0) then { fail("RequestError", "division by zero") } else { value }
}

method addInts(_: Unknown, a: Number, b: Number) -> Number { a + b }
method subtractInts(_: Unknown, a: Number, b: Number) -> Number { a - b }
method multiplyInts(_: Unknown, a: Number, b: Number) -> Number { a * b }
method quotient(_: Unknown, a: Number, b: Number) -> Number { a ÷ divisor(b) }
method remainder(_: Unknown, a: Number, b: Number) -> Number { a % divisor(b) }
method negateInt(_: Unknown, a: Number) -> Number { 0 - a }
method addReals(_: Unknown, a: Unknown, b: Unknown) -> Unknown { realOf(number(a) + number(b)) }
method subtractReals(_: Unknown, a: Unknown, b: Unknown) -> Unknown { realOf(number(a) - number(b)) }
method multiplyReals(_: Unknown, a: Unknown, b: Unknown) -> Unknown { realOf(number(a) * number(b)) }
method divideReals(_: Unknown, a: Unknown, b: Unknown) -> Unknown { realOf(number(a) / number(b)) }
method negateReal(_: Unknown, a: Unknown) -> Unknown { realOf(-number(a)) }
method lesserOf(_: Unknown, a: Unknown, b: Unknown) -> Unknown { if (number(b) < number(a)) then { b } else { a } }
method greaterOf(_: Unknown, a: Unknown, b: Unknown) -> Unknown { if (number(b) > number(a)) then { b } else { a } }
method absolute(a: Unknown) -> Unknown { if (primitive.isNumber(a)) then { a.abs } else { realOf(a.value.abs) } }
method squareRoot(a: Unknown) -> Unknown { realOf(number(a).sqrt) }

method wholePart(a: Unknown) -> Number {
    def whole = number(a).truncated
    if (whole.isInteger) then { whole } else { fail("RequestError", "{described(a)} has no whole part") }
}

method isLess(_: Unknown, a: Unknown, b: Unknown) -> Boolean { number(a) < number(b) }
method isAtMost(_: Unknown, a: Unknown, b: Unknown) -> Boolean { number(a) ≤ number(b) }
method isGreater(_: Unknown, a: Unknown, b: Unknown) -> Boolean { number(a) > number(b) }
method isAtLeast(_: Unknown, a: Unknown, b: Unknown) -> Boolean { number(a) ≥ number(b) }
method isEqual(_: Unknown, a: Unknown, b: Unknown) -> Boolean { areEqual(a, b) }
method isUnequal(_: Unknown, a: Unknown, b: Unknown) -> Boolean { areEqual(a, b).not }
method truth(_: Unknown) -> Boolean { true }
method falsehood(_: Unknown) -> Boolean { false }

// Collections.

method countOf(all: Unknown) -> Number { sizeOf(all) }
method listLength(items: Unknown) -> Number { sizeOf(items.elements) }

method isAmong(_: Unknown, sought: Unknown, all: Unknown) -> Boolean {
    if (isPresent(sought, "in").not) then { return false }
    values.each(all) do { element -> if (areEqual(sought, element)) then { return true } }
    false
}

method rangeOf(_: Unknown, first: Number, last: Number) -> Unknown {
    def elements = primitive.newList
    for (first..last) do { each -> primitive.listAddLast(elements, each) }
    sequenceOf(elements)
}

method withoutRepeats(all: Unknown) -> Unknown {
    def seen = set.empty
    def kept = primitive.newList
    values.each(all) do { element ->
        def key = values.keyFor(element)
        if (seen.contains(key).not) then {
            seen.add(key)
            primitive.listAddLast(kept, element)
        }
    }
    sequenceOf(kept)
}
