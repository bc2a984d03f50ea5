// What a collection can do given `size` and `at(_)`: sequences, ranges, strings and lists.
//
// The loops count rather than pass a block to `do(_)`, which saves a frame for each element.

trait indexedMethods {
    use enumerableMethods exclude size
    method size -> Number is required
    method at(index: Number) -> Unknown is required

    method at(index: Number) ifAbsent(action: Function0) -> Unknown {
        if (isIndex(index) upTo(self.size)) then { self.at(index) } else { action.apply }
    }

    method isEmpty -> Boolean { self.size == 0 }
    method sizeIfUnknown(action: Function0⟦Number⟧) -> Number { self.size }
    method first -> Unknown { self.at(1) }
    method second -> Unknown { self.at(2) }
    method third -> Unknown { self.at(3) }
    method fourth -> Unknown { self.at(4) }
    method fifth -> Unknown { self.at(5) }
    method last -> Unknown { self.at(self.size) }
    method indices -> Sequence⟦Number⟧ { 1..self.size }
    method keys -> Sequence⟦Number⟧ { 1..self.size }
    method iterator -> Iterator { indexedIteratorOver(self) }
    method reversed -> Sequence { primitive.sequenceFromList(listOf(self).reverse) }

    method sliceFrom(start: Number) to(stop: Number) -> Sequence is extension {
        primitive.sequenceFromList(indexedSliceOf(self) from(start) to(stop))
    }

    method do(action: Function1) -> Done {
        for (1..self.size) do { index -> action.apply(self.at(index)) }
    }

    method keysAndValuesDo(action: Function2) -> Done {
        for (1..self.size) do { index -> action.apply(index, self.at(index)) }
    }

    method fold(function: Function2) startingWith(initial: Unknown) -> Unknown {
        var result := initial
        for (1..self.size) do { index -> result := function.apply(result, self.at(index)) }
        result
    }

    method anySatisfy(condition: Predicate1) -> Boolean {
        for (1..self.size) do { index -> if (condition.apply(self.at(index))) then { return true } }
        false
    }

    method allSatisfy(condition: Predicate1) -> Boolean {
        for (1..self.size) do { index -> if (condition.apply(self.at(index))) then { done } else { return false } }
        true
    }

    method contains(sought: Object) -> Boolean { (positionOf(sought) in(self)) > 0 }
    method indexOf(sought: Object) -> Number { self.indexOf(sought) ifAbsent { notFound(sought) in "collection" } }

    method indexOf(sought: Object) ifAbsent(action: Function0) -> Unknown {
        def index = positionOf(sought) in(self)
        if (index == 0) then { action.apply } else { index }
    }

    method hash -> Number {
        var code := 1
        for (1..self.size) do { index -> code := hashCombine(code, self.at(index).hash) }
        code
    }

    method ==(other: Object) -> Boolean {
        if ((primitive.isSequence(other) || primitive.isList(other)).not) then { return yieldAlike(self, other) }
        if (self.size ≠ other.size) then { return false }
        for (1..self.size) do { index -> if (self.at(index) == other.at(index)) then { done } else { return false } }
        true
    }
}

method positionOf(sought: Object) in(elements: Sequenceable) -> Number is confidential {
    for (1..elements.size) do { index -> if (sought == elements.at(index)) then { return index } }
    0
}

class indexedIteratorOver(elements: Sequenceable) -> Iterator {
    var position := 0
    method hasNext -> Boolean { position < elements.size }

    method next -> Unknown {
        if (position ≥ elements.size) then { exhausted(elements) }
        position := position + 1
        elements.at(position)
    }

    method asString -> String { "an iterator" }
}

method isWhole(candidate: Object) -> Boolean { primitive.isNumber(candidate) && { primitive.isInteger(candidate) } }

method isIndex(index: Object) upTo(limit: Number) -> Boolean {
    primitive.isNumber(index) && { primitive.isInteger(index) && (index ≥ 1) && (index ≤ limit) }
}

method badIndex(index: Object) into(elements: Sequenceable) -> None {
    badIndex(index) outside(1, elements.size)
}

method badIndex(index: Object) outside(lowest: Number, highest: Number) -> None {
    if (primitive.isNumber(index).not) then { value(index) failsType(Number) role "the index" }
    if (index.isInteger.not) then { BoundsError.raise "index {index} is not an integer" }
    if (highest < lowest) then { BoundsError.raise "index {index} is out of bounds: the collection is empty" }
    BoundsError.raise "index {index} is out of bounds {lowest}..{highest}"
}
