// Primitive arrays: a fixed number of slots, counted from 0, each unset until it is assigned.

once method arrayFactory -> Object {
    object {
        method new(count: Number) -> Array {
            if (isWhole(count) && { count ≥ 0 }) then { return primitive.newUnsetArray(count) }
            RequestError.raise "the size of a primitiveArray must be a whole number, not {excerptOf(count)}"
        }
        method asString -> String { "the primitiveArray factory" }
    }
}

trait arrayBehaviour {
    use identityEquality

    method size -> Number { primitive.arraySize(self) }

    method at(index: Number) -> Unknown is primitive "arrayAt" {
        if (isWhole(index) && { isIndex(index + 1) upTo(size) }) then {
            UninitializedVariable.raise "slot {index} of the primitiveArray has no value yet"
        }
        badIndex(index) outside(0, size - 1)
    }

    method at(index: Number) put(element: Object) -> Done is primitive "arrayAtPut" {
        badIndex(index) outside(0, size - 1)
    }

    // Iteration passes over the slots that are unset.
    method do(action: Function1) -> Done {
        for (0..(size - 1)) do { index ->
            if (primitive.arrayIsSet(self, index)) then { action.apply(primitive.arrayAt(self, index)) }
        }
    }

    method iterator -> Iterator { arrayIteratorOver(self) }
    method sizeIfUnknown(action: Function0⟦Number⟧) -> Number is yielding { size }

    method contains(sought: Object) -> Boolean is yielding {
        self.do { each -> if (sought == each) then { return true } }
        false
    }

    method fold(function: Function2) startingWith(initial: Unknown) -> Unknown is yielding {
        var result := initial
        self.do { each -> result := function.apply(result, each) }
        result
    }

    // The slots after the first `count` become unset.
    method sortInitial(count: Number) by(order: Function2) -> Array {
        if ((0..size).contains(count).not) then { badIndex(count) outside(0, size) }
        def unsorted = primitive.newArray(count, 0)
        for (0..(count - 1)) do { index -> unsorted.at(index) put(self.at(index)) }
        primitive.arrayCopy(mergeSort(unsorted) by(order), 0, self, 0, count)
        primitive.arrayCopy(primitive.newUnsetArray(size - count), 0, self, count, size - count)
        self
    }

    method asString -> String { textOfArray(self) showing { each -> each.asString } }
    method asDebugString -> String { textOfArray(self) showing { each -> each.asDebugString } }
}

method textOfArray(array: Array) showing(show: Function1) -> String is confidential {
    def slots = (0..(array.size - 1)).map { index ->
        if (primitive.arrayIsSet(array, index)) then { show.apply(array.at(index)) } else { "‹undefined›" }
    }
    "primitiveArray [{array.size}: {joined(slots) by ", "}]"
}

class arrayIteratorOver(array: Array) -> Iterator {
    var position := 0

    method hasNext -> Boolean {
        while { position < array.size } do {
            if (primitive.arrayIsSet(array, position)) then { return true }
            position := position + 1
        }
        false
    }

    method next -> Unknown {
        if (hasNext.not) then { exhausted(array) }
        position := position + 1
        array.at(position - 1)
    }

    method asString -> String { "an iterator" }
}
