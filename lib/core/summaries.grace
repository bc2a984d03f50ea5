// The work behind the methods that summarise a collection, or take a part of it. Each goes through it only once.

// The first element that no other beats. NaN beats nothing, but to pass over it would hide a fault in the data.
method best(elements: Collection) called(title: String) by(beats: Predicate2) -> Unknown is confidential {
    var isFirst := true
    var leader := done
    elements.do { each ->
        def isNaN = primitive.isNumber(each) && { each ≠ each }
        if (isFirst || isNaN || { beats.apply(each, leader) }) then { leader := each }
        isFirst := false
    }
    if (isFirst) then { BoundsError.raise "an empty collection has no {title} element" }
    leader
}

method countOf(elements: Collection) satisfying(condition: Predicate1) -> Number is confidential {
    // In other languages the argument is the element to count.
    if (Predicate1.matches(condition).not) then {
        def example = "count \{ each -> each == {excerptOf(condition)} \}"
        TypeError.raise "the argument of 'count' must be a block that tests an element, as in {example}"
    }
    elements.fold { found, each -> if (condition.apply(each)) then { found + 1 } else { found } } startingWith 0
}

method groupsOf(elements: Collection) by(keyOf: Function1) -> Dictionary is confidential {
    def groups = hashedDictionary
    elements.do { each ->
        def key = keyOf.apply(each)
        def group = groups.at(key) ifAbsent {
            def members = primitive.newList
            groups.at(key) put(members)
            members
        }
        group.add(each)
    }
    groups
}

// It stops at the last element that it takes, so it suits a collection without end.
method sliceOf(elements: Collection) from(start: Number) to(stop: Number) -> Sequence is confidential {
    checkSliceFrom(start) to(stop)
    if (stop < start) then { return [] }
    def taken = primitive.newList
    var index := 0
    elements.do { each ->
        index := index + 1
        if (index ≥ start) then { taken.add(each) }
        if (index == stop) then { return primitive.sequenceFromList(taken) }
    }
    primitive.sequenceFromList(taken)
}

// The same for a collection that has `at(_)`, whose earlier elements need not be visited.
method indexedSliceOf(elements: Sequenceable) from(start: Number) to(stop: Number) -> List is confidential {
    checkSliceFrom(start) to(stop)
    def taken = primitive.newList
    for (start..stop.min(elements.size)) do { index -> taken.add(elements.at(index)) }
    taken
}

// Either end may lie beyond the collection. A negative one is refused, since it does not count from the back.
method checkSliceFrom(start: Object) to(stop: Object) -> Done is confidential {
    if (isWhole(start).not || { start < 1 }) then {
        BoundsError.raise "a slice must start at a whole number from 1 up, not at {excerptOf(start)}"
    }
    if ((isWhole(stop) || { (1 / 0) == stop }).not || { stop < 0 }) then {
        BoundsError.raise "a slice must end at a whole number from 0 up, or at infinity, not at {excerptOf(stop)}"
    }
}
