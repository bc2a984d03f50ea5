// Libretto's values: their classes, sequences, and equality.
//
// The empty sequence is `false`, and a sequence of one is its element. A longer one is `[list, size, memo]`: the
// first `size` elements of a list that it may share with longer sequences, so that appending need not copy.

// The numbers of the built-in classes, as frontend/src/libretto/program/classes.rs has them.
method emptyClass -> Number { 0 }
method manyClass -> Number { 1 }
method intClass -> Number { 2 }
method realClass -> Number { 3 }
method stringClass -> Number { 4 }
method booleanClass -> Number { 5 }
method listClass -> Number { 6 }
method propertyClass -> Number { 7 }
method functionClass -> Number { 8 }
method partialFunctionClass -> Number { 9 }

// Default methods are compiled apart for each layout, so these tests cost nothing in machine code.
trait valueBehaviour {
    use core.objectBehaviour

    method librettoClass -> Number {
        if (primitive.isNumber(self)) then { return intClass }
        if (primitive.isString(self)) then { return stringClass }
        if (primitive.isSequence(self)) then { return manyClass }
        if (primitive.isBoolean(self)) then { return if (self) then { booleanClass } else { emptyClass } }
        functionClass
    }

    method librettoArity -> Number { primitive.blockArity(self) }
    method librettoForm -> String { "built in" }

    // What a structure is compared by.
    method librettoParts -> Unknown { false }
}

primitive.defineBehaviour("Object", valueBehaviour)

class realOf(number: Number) -> Unknown {
    def value: Number is public = number
    method librettoClass -> Number { realClass }
}

class listOf(sequence: Unknown) -> Unknown {
    def elements: Unknown is public = sequence
    method librettoClass -> Number { listClass }
    method librettoParts -> Sequence { [elements] }
}

method isEmpty(value: Unknown) -> Boolean { primitive.identical(value, false) }
method isReal(value: Unknown) -> Boolean { value.librettoClass == realClass }
method isNumeric(value: Unknown) -> Boolean { primitive.isNumber(value) || { isReal(value) } }
method numberIn(value: Unknown) -> Number { if (primitive.isNumber(value)) then { value } else { value.value } }

method sizeOf(value: Unknown) -> Number {
    if (primitive.isSequence(value)) then { return primitive.sequenceAt(value, 2) }
    if (isEmpty(value)) then { 0 } else { 1 }
}

// Counts from 1, and `index` must be in range.
method element(index: Number) of(value: Unknown) -> Unknown {
    if (primitive.isSequence(value)) then { primitive.listAt(primitive.sequenceAt(value, 1), index) } else { value }
}

method each(value: Unknown) do(action: Procedure1) -> Done {
    for (1..sizeOf(value)) do { index -> action.apply(element(index) of(value)) }
}

method add(value: Unknown) to(elements: List) -> List {
    if (primitive.isSequence(value)) then { return add(value) from(1) upTo(sizeOf(value)) to(elements) }
    if (isEmpty(value)) then { elements } else { primitive.listAddLast(elements, value) }
}

method add(value: Unknown) from(first: Number) upTo(last: Number) to(elements: List) -> List {
    for (first..last) do { index -> primitive.listAddLast(elements, element(index) of(value)) }
    elements
}

// The list must not change afterwards. The memo is a class, how many elements are known to suit it, and how
// many are known to be Reals; it keeps the check of a typed field from starting again after each `+=`.
method sequenceOf(elements: List) -> Unknown {
    def size = primitive.listSize(elements)
    if (size > 1) then { return [elements, size, primitive.newArray(3, 0)] }
    if (size == 1) then { primitive.listAt(elements, 1) } else { false }
}

method append(first: Unknown, second: Unknown) -> Unknown {
    if (isEmpty(first)) then { return second }
    if (isEmpty(second)) then { return first }
    if (primitive.isSequence(first)) then {
        def elements = primitive.sequenceAt(first, 1)
        if (primitive.listSize(elements) == sizeOf(first)) then {
            return [elements, primitive.listSize(add(second) to(elements)), primitive.sequenceAt(first, 3)]
        }
    }
    sequenceOf(add(second) to(add(first) to(primitive.newList)))
}

method allSuit(value: Unknown, wanted: Number, test: Predicate1) -> Boolean {
    if (primitive.isSequence(value).not) then { return isEmpty(value) || { test.apply(value) } }
    def memo = primitive.sequenceAt(value, 3)
    def known = if (primitive.arrayAt(memo, 0) == wanted) then { primitive.arrayAt(memo, 1) } else { 0 }
    for ((known + 1)..sizeOf(value)) do { index ->
        if (test.apply(element(index) of(value)).not) then { return false }
    }
    primitive.arrayAtPut(memo, 0, wanted)
    primitive.arrayAtPut(memo, 1, known.max(sizeOf(value)))
    true
}

method asReals(value: Unknown) -> Unknown {
    if (primitive.isNumber(value)) then { return realOf(value + 0) }
    if (primitive.isSequence(value)) then { allAsReals(value) } else { value }
}

method allAsReals(value: Unknown) -> Unknown is confidential {
    def memo = primitive.sequenceAt(value, 3)
    for ((primitive.arrayAt(memo, 2) + 1)..sizeOf(value)) do { index ->
        // An Int and the Real that replaces it are equal, but a sequence that shares the list could tell.
        if (primitive.isNumber(element(index) of(value))) then {
            def reals = primitive.newList
            each(value) do { number -> primitive.listAddLast(reals, asReals(number)) }
            return sequenceOf(reals)
        }
        primitive.arrayAtPut(memo, 2, index)
    }
    value
}

// Numbers, strings, lists, structures and sequences are equal by what they hold, and other objects by identity.
method areEqual(left: Unknown, right: Unknown) -> Boolean {
    if (primitive.isString(left)) then { return primitive.stringEqual(left, right) }
    if (isNumeric(left)) then { return isNumeric(right) && { numberIn(left) == numberIn(right) } }
    primitive.identical(left, right) || { (left.librettoClass == right.librettoClass) && { partsAgree(left, right) } }
}

method partsAgree(left: Unknown, right: Unknown) -> Boolean is confidential {
    def ours = partsOf(left)
    def theirs = partsOf(right)
    if (isEmpty(ours) || { ours.size ≠ theirs.size }) then { return false }
    for (1..ours.size) do { index ->
        if (areEqual(ours.at(index), theirs.at(index)).not) then { return false }
    }
    true
}

method partsOf(value: Unknown) -> Unknown is confidential {
    if (primitive.isSequence(value)) then { add(value) to(primitive.newList) } else { value.librettoParts }
}

method hashOf(value: Unknown) -> Number {
    if (isNumeric(value)) then { return primitive.numberHash(numberIn(value) + 0) }
    def parts = partsOf(value)
    if (isEmpty(parts)) then { return primitive.identityHash(value) }
    parts.fold { hash, part -> core.hashCombine(hash, hashOf(part)) } startingWith(value.librettoClass)
}

// Lets a Grace dictionary or set compare values as Libretto does.
class keyFor(subject: Unknown) -> EqualityObject {
    use equality
    def value: Unknown is public = subject
    method ==(other: Unknown) -> Boolean { areEqual(value, other.value) }
    method hash -> Number { hashOf(value) }
}
