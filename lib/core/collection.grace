// What all collections can do, and what those with an order can, given only an iterator.
//
// Nearly everything goes through `do(_)`, so a collection that overrides it never makes an iterator.

trait collectionMethods {
    method iterator -> Iterator is required

    method do(action: Function1) -> Done {
        def elements = self.iterator
        while { elements.hasNext } do { action.apply(elements.next) }
        done
    }

    method do(action: Function1) separatedBy(separator: Function0) -> Done {
        var isFirst := true
        self.do { each ->
            if (isFirst) then { isFirst := false } else { separator.apply }
            action.apply(each)
        }
    }

    method size -> Number {
        SizeUnknown.raise "the size of a lazy collection is unknown: put its elements in a list with `>> list`"
    }

    method sizeIfUnknown(action: Function0⟦Number⟧) -> Number {
        try { self.size } catch { _: SizeUnknown -> action.apply }
    }

    method isEmpty -> Boolean {
        self.do { _ -> return false }
        true
    }

    method first -> Unknown {
        self.do { each -> return each }
        BoundsError.raise "an empty collection has no first element"
    }

    method fold(function: Function2) startingWith(initial: Unknown) -> Unknown {
        var result := initial
        self.do { each -> result := function.apply(result, each) }
        result
    }

    method find(condition: Predicate1) ifNone(action: Function0) -> Unknown {
        self.do { each -> if (condition.apply(each)) then { return each } }
        action.apply
    }

    method anySatisfy(condition: Predicate1) -> Boolean {
        self.do { each -> if (condition.apply(each)) then { return true } }
        false
    }

    method allSatisfy(condition: Predicate1) -> Boolean {
        self.do { each -> if (condition.apply(each)) then { done } else { return false } }
        true
    }

    method contains(sought: Object) -> Boolean { self.anySatisfy { each -> sought == each } }
    method map(function: Function1) -> Enumerable { lazy(self) mappedBy(function) }
    method filter(condition: Predicate1) -> Enumerable { lazy(self) filteredBy(condition) }
    method sorted -> List { listOf(self).sort }
    method sortedBy(order: Function2) -> List { listOf(self).sortBy(order) }

    method joinedBy(separator: String) -> String is extension { joined(self) by(separator) }
    method sum -> Unknown is extension { self.fold { total, each -> total + each } startingWith 0 }
    method least -> Unknown is extension { best(self) called "least" by { each, rival -> each < rival } }
    method greatest -> Unknown is extension { best(self) called "greatest" by { each, rival -> rival < each } }
    method count(condition: Predicate1) -> Number is extension { countOf(self) satisfying(condition) }
    method groupedBy(keyOf: Function1) -> Dictionary is extension { groupsOf(self) by(keyOf) }
    method sliceFrom(start: Number) to(stop: Number) -> Sequence is extension { sliceOf(self) from(start) to(stop) }

    method ++(other: Collection) -> Collection { lazy(self) followedBy(other) }
    method <<(source: Collection) -> Collection { self ++ source }
    method >>(target: Sink) -> Unknown { target << self }

    method asString -> String { textOf(self) }
    method asDebugString -> String { debugTextOf(self) }
}

trait enumerableMethods {
    use collectionMethods
    use equality

    method values -> Enumerable { self }

    method keysAndValuesDo(action: Function2) -> Done {
        var index := 0
        self.do { each ->
            index := index + 1
            action.apply(index, each)
        }
    }

    method ==(other: Object) -> Boolean { yieldAlike(self, other) }
    method hash -> Number { self.fold { code, each -> hashCombine(code, each.hash) } startingWith 1 }
}

// Whether the other is a collection of equal elements in the same order.
method yieldAlike(elements: Collection, other: Object) -> Boolean {
    if (isComparableCollection(other).not) then { return false }
    def others = other.iterator
    elements.allSatisfy { each -> others.hasNext && { each == others.next } } && { others.hasNext.not }
}

// Strings and dictionaries are equal only to their own kind.
method isComparableCollection(candidate: Object) -> Boolean {
    Collection.matches(candidate) && primitive.isString(candidate).not && Dictionary.matches(candidate).not
}

method textOf(elements: Collection) -> String { "[{joined(elements) by ", "}]" }

method debugTextOf(elements: Collection) -> String { textOf(lazy(elements) mappedBy { each -> each.asDebugString }) }

method joined(elements: Collection) by(separator: String) -> String {
    var text := ""
    // `++` would first try the element as a string, and a primitive is slow to fail.
    elements.do { each -> text := primitive.stringAppend(text, each.asString) }
        separatedBy { text := text ++ separator }
    text
}

// The object that `list`, `set`, `sequence` or `dictionary` answers. It needs `empty` and `withAll(_)`.
trait factoryMethods {
    method with(element: Object) -> Collection { self.withAll [element] }
    method <<(source: Collection) -> Collection { self.withAll(source) }
}

// An action for a missing element may take that element, or nothing.
method report(missing: Object) to(action: Object) -> Unknown {
    if (primitive.blockArity(action) == 1) then { action.apply(missing) } else { action.apply }
}

method notFound(missing: Object) in(kind: String) -> None {
    NoSuchObject.raise "the {kind} does not contain {excerptOf(missing)}" with(missing)
}

method changedDuringIteration(kind: String) -> None {
    ConcurrentModification.raise "the {kind} was changed during an iteration over it"
}

method exhausted(elements: Object) -> None {
    IteratorExhausted.raise "the iterator over {excerptOf(elements)} has no more elements"
}
