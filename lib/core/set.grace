// Sets: collections without duplicates, by `==` and `hash`.

once method setFactory -> CollectionFactory {
    object {
        use factoryMethods
        method empty -> Set { hashedSet }
        method withAll(elements: Collection) -> Set { setHolding(elements) }
        method asString -> String { "the set factory" }
    }
}

method setOf(elements: Collection) -> Set is confidential {
    if (Set.matches(elements)) then { elements } else { setHolding(elements) }
}

method hashedSet -> Set { hashedSetWithRoom 4 }

once method plainSet -> Set is confidential { hashedSet }

// It fills the table directly, since an heir's methods cannot run before the heir's fields have values.
class setAsParentHolding(source: Set) -> Set {
    inherit hashedSetWithRoom 4
    valueOf {
        def own = tableInternals
        internalsOf(source).do { code, key, _ -> own.add(key) hashed(code) }
    }
}

method setHolding(elements: Collection) -> Set {
    if (primitive.inParentMode) then { return setAsParentHolding(setHolding(elements)) }
    def room = roomExpectedFor(elements)
    def result = hashedSetWithRoom(room).addAll(elements)
    trim(result) madeWithRoom(room)
    result
}

// The condition is given each element of a plain set, after its hash.
method subsetOf(source: Set) atMost(count: Number) keeping(condition: Predicate2) -> Set is confidential {
    def room = roomFor(count)
    def result = hashedSetWithRoom(room)
    def kept = internalsOf(result)
    internalsOf(source).do { code, key, _ -> if (condition.apply(code, key)) then { kept.add(key) hashed(code) } }
    trim(result) madeWithRoom(room)
    result
}

class hashedSetWithRoom(firstRoom: Number) -> Set {
    inherit hashTable(3, "set", firstRoom)
    use collectionMethods
    use equality

    method size -> Number { liveCount }
    method isEmpty -> Boolean { liveCount == 0 }
    method contains(element: Object) -> Boolean { entryOf(element) ≥ 0 }
    method do(action: Function1) -> Done { slot(2) do(action) }
    method iterator -> Iterator { iteratorReading { slots, entry -> slots.at(entry + 2) } }
    method anyone -> Unknown is yielding { self.first }

    method add(element: Object) -> Set {
        def entry = entryOf(element)
        if (entry < 0) then { addEntry(element, entry) }
        self
    }

    method addAll(elements: Collection) -> Set {
        if (primitive.isSequence(elements).not && { isPlainLike(elements) }) then {
            def own = tableInternals
            internalsOf(elements).do { code, key, _ ->
                if (own.has(key) hashed(code).not) then { own.add(key) hashed(code) }
            }
        } else {
            elements.do { each -> self.add(each) }
        }
        self
    }

    method remove(element: Object) -> Set {
        def entry = entryOf(element)
        if (entry < 0) then { notFound(element) in "set" } else { removeEntry(entry) }
        self
    }

    method remove(element: Object) ifAbsent(action: Function0) -> Set {
        def entry = entryOf(element)
        if (entry < 0) then { report(element) to(action) } else { removeEntry(entry) }
        self
    }

    method removeAll(elements: Collection) -> Set {
        self.removeAll(elements) ifAbsent { missing -> notFound(missing) in "set" }
    }

    method removeAll(elements: Collection) ifAbsent(action: Function1) -> Set {
        sequenceOf(elements).do { each -> self.remove(each) ifAbsent(action) }
        self
    }

    method clear -> Set {
        removeEverything
        self
    }

    method copy -> Set {
        def result = hashedSet
        if (isPlainLike(self)) then { tableInternals.copyInto(result) withRoomFor 0 } else { result.addAll(self) }
        result
    }

    method <<(source: Collection) -> Set { self.addAll(source) }

    method ++(other: Collection) -> Set {
        if (isPlainLike(other).not) then { return copy.addAll(other) }
        def result = hashedSet
        tableInternals.copyInto(result) withRoomFor(other.size)
        def added = internalsOf(result)
        def own = keysOf(self) askedAbout(other.size)
        internalsOf(other).do { code, key, _ ->
            if (own.has(key) hashed(code).not) then { added.add(key) hashed(code) }
        }
        result
    }

    method **(other: Collection) -> Set {
        def wanted = setOf(other)
        if (isPlainLike(wanted).not) then { return setHolding(listOf(self.filter { each -> wanted.contains(each) })) }
        if ((wanted.size * 4) < liveCount) then { return setHolding(ownElementsAmong(wanted)) }
        def others = keysOf(wanted) askedAbout(liveCount)
        subsetOf(self) atMost(liveCount.min(wanted.size)) keeping { code, key -> others.has(key) hashed(code) }
    }

    method --(other: Collection) -> Set {
        def unwanted = setOf(other)
        if (isPlainLike(unwanted).not) then {
            return setHolding(listOf(self.filter { each -> unwanted.contains(each).not }))
        }
        def others = keysOf(unwanted) askedAbout(liveCount)
        subsetOf(self) atMost(liveCount) keeping { code, key -> others.has(key) hashed(code).not }
    }

    // Whether both are sets as the library makes them, rather than heirs that may override a method.
    method isPlainLike(other: Collection) -> Boolean is confidential {
        primitive.haveOneLayout(self, other) && primitive.haveOneLayout(self, plainSet)
    }

    // It takes time only for the few, and sorting their entries restores this set's order.
    method ownElementsAmong(few: Set) -> List is confidential {
        def found = listOf(few.map { each -> entryOf(each) }).filter { entry -> entry ≥ 0 }
        listOf(found.sorted.map { entry -> primitive.arrayAt(entries, entry + 2) })
    }

    method isSubset(other: Collection) -> Boolean { setOf(other).isSuperset(self) }

    method isSuperset(other: Collection) -> Boolean {
        if (isPlainLike(other).not) then { return other.allSatisfy { each -> self.contains(each) } }
        def own = tableInternals
        internalsOf(other).do { code, key, _ -> if (own.has(key) hashed(code).not) then { return false } }
        true
    }

    method into(existing: Collection) -> Collection {
        self.do { each -> existing.add(each) }
        existing
    }

    // Any other collection is equal if it has the same elements, once each, in any order.
    method ==(other: Object) -> Boolean {
        if (isPlainLike(other)) then { return (other.size == liveCount) && { self.isSuperset(other) } }
        if (isComparableCollection(other).not) then { return false }
        def others = listOf(other) upTo(size + 1)
        (others.size == size) && { self.isSuperset(others) } && { setOf(other).size == size }
    }

    method hash -> Number { self.fold { code, each -> code.bitXor(each.hash.hash) } startingWith 0 }
    method asString -> String { "set " ++ textOf(self) }
    method asDebugString -> String { "set " ++ debugTextOf(self) }
}
