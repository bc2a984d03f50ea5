// Lists: mutable sequences that grow and shrink at either end in amortised constant time.

once method listFactory -> CollectionFactory {
    object {
        use factoryMethods
        method empty -> List { fresh(primitive.newList) }
        method withAll(elements: Collection) -> List { fresh(listOf(elements)) }

        method withSize(count: Number) filledWith(element: Object) -> List {
            if (isWhole(count) && { count ≥ 0 }) then { return fresh(primitive.newFilledList(count, element)) }
            RequestError.raise "the size of a list must be a whole number, not {excerptOf(count)}"
        }

        method fresh(items: List) -> List is confidential {
            if (primitive.inParentMode) then { listAsParentHolding(items) } else { items }
        }

        method asString -> String { "the list factory" }
    }
}

method listOf(elements: Collection) -> List {
    if (primitive.isSequence(elements) || primitive.isList(elements)) then { return primitive.listFrom(elements) }
    def result = primitive.newList
    elements.do { each -> primitive.listAddLast(result, each) }
    result
}

// Stops early, so it suits a collection without end.
method listOf(elements: Collection) upTo(limit: Number) -> List {
    def result = primitive.newList
    elements.do { each -> if (result.add(each).size ≥ limit) then { return result } }
    result
}

trait listBehaviour {
    use indexedMethods

    method size -> Number { primitive.listSize(self) }
    method isEmpty -> Boolean { primitive.listSize(self) == 0 }
    method at(index: Number) -> Unknown is primitive "listAt" { badIndex(index) into(self) }

    method at(index: Number) put(element: Object) -> List is primitive "listAtPut" {
        if ((size + 1) == index) then { self.addLast(element) } else { badIndex(index) outside(1, size + 1) }
    }

    method add(element: Object) -> List { primitive.listAddLast(self, element) }
    method addLast(element: Object) -> List { primitive.listAddLast(self, element) }
    method push(element: Object) -> List { primitive.listAddLast(self, element) }

    method addFirst(element: Object) -> List {
        primitive.listAddFirst(self, element)
        self
    }

    method insert(element: Object) at(index: Number) -> List {
        if ((isIndex(index) upTo(size + 1)).not) then { badIndex(index) outside(1, size + 1) }
        primitive.listInsert(self, element, index)
        self
    }

    // Any other elements are gathered first, because they may be computed from this very list.
    method addAll(elements: Collection) -> List {
        primitive.listAddAll(self, if (primitive.isList(elements)) then { elements } else { listOf(elements) })
    }

    method addAllFirst(elements: Collection) -> List {
        listOf(elements).reverse.do { each -> primitive.listAddFirst(self, each) }
        self
    }

    method removeFirst -> Unknown is primitive "listRemoveFirst" { nothingToRemove }
    method removeLast -> Unknown is primitive "listRemoveLast" { nothingToRemove }
    method pop -> Unknown is primitive "listRemoveLast" { nothingToRemove }
    method removeAt(index: Number) -> Unknown is primitive "listRemoveAt" { badIndex(index) into(self) }
    method remove(element: Object) -> List { self.remove(element) ifAbsent { notFound(element) in "list" } }

    method remove(element: Object) ifAbsent(action: Function0) -> List {
        def index = positionOf(element) in(self)
        if (index == 0) then { report(element) to(action) } else { primitive.listRemoveAt(self, index) }
        self
    }

    method removeAll(elements: Collection) -> List {
        self.removeAll(elements) ifAbsent { missing -> notFound(missing) in "list" }
    }

    method removeAll(elements: Collection) ifAbsent(action: Function0) -> List {
        sequenceOf(elements).do { each -> self.remove(each) ifAbsent(action) }
        self
    }

    method clear -> List {
        primitive.listClear(self)
        self
    }

    method do(action: Function1) -> Done {
        def stamp = primitive.listWatch(self)
        for (1..primitive.listSize(self)) do { index ->
            action.apply(primitive.listAt(self, index))
            if (primitive.listIsUnchanged(self, stamp)) then { done } else { changedDuringIteration "list" }
        }
    }

    method fold(function: Function2) startingWith(initial: Unknown) -> Unknown {
        var result := initial
        def stamp = primitive.listWatch(self)
        for (1..primitive.listSize(self)) do { index ->
            result := function.apply(result, primitive.listAt(self, index))
            if (primitive.listIsUnchanged(self, stamp)) then { done } else { changedDuringIteration "list" }
        }
        result
    }

    // The action knows the index, so it may replace elements; it may not add or remove any.
    method keysAndValuesDo(action: Function2) -> Done {
        def count = primitive.listSize(self)
        for (1..count) do { index ->
            action.apply(index, primitive.listAt(self, index))
            if (primitive.listSize(self) ≠ count) then { changedDuringIteration "list" }
        }
    }

    method iterator -> Iterator { listIteratorOver(self) }
    method copy -> List { primitive.listFrom(self) }
    method ++(other: Collection) -> List { copy.addAll(other) }
    method <<(source: Collection) -> List { self.addAll(source) }
    method reversed -> List { copy.reverse }
    method sliceFrom(start: Number) to(stop: Number) -> List is extension { indexedSliceOf(self) from(start) to(stop) }

    method reverse -> List {
        def mirror = size + 1
        for (1..(size ÷ 2)) do { index ->
            def element = self.at(index)
            self.at(index) put(self.at(mirror - index))
            self.at(mirror - index) put(element)
        }
        self
    }

    method sort -> List { self.sortBy { left, right -> if (right < left) then { 1 } else { 0 } } }

    method sortBy(order: Function2) -> List {
        def count = size
        def unsorted = primitive.newArray(count, 0)
        for (1..count) do { index -> primitive.arrayAtPut(unsorted, index - 1, primitive.listAt(self, index)) }
        def ordered = mergeSort(unsorted) by(order)
        if (size ≠ count) then { changedDuringIteration "list" }
        for (1..count) do { index -> primitive.listAtPut(self, index, primitive.arrayAt(ordered, index - 1)) }
        self
    }

    method asString -> String { "list " ++ textOf(self) }
    method asDebugString -> String { "list " ++ debugTextOf(self) }
}

method nothingToRemove -> None is confidential { BoundsError.raise "cannot remove an element from an empty list" }

class listIteratorOver(elements: List) -> Iterator {
    def stamp = primitive.listWatch(elements)
    var position := 0

    method hasNext -> Boolean { position < primitive.listSize(elements) }

    method next -> Unknown {
        if (primitive.listIsUnchanged(elements, stamp).not) then { changedDuringIteration "list" }
        if (position ≥ primitive.listSize(elements)) then { exhausted(elements) }
        position := position + 1
        primitive.listAt(elements, position)
    }

    method asString -> String { "an iterator" }
}
