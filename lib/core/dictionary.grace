// Dictionaries: mappings from keys to values. As a collection, a dictionary holds its values.

once method dictionaryFactory -> DictionaryFactory {
    object {
        use factoryMethods
        method empty -> Dictionary { hashedDictionary }
        method withAll(pairs: Collection⟦Binding⟧) -> Dictionary { dictionaryHolding(pairs) }
        method asString -> String { "the dictionary factory" }
    }
}

method hashedDictionary -> Dictionary { hashedDictionaryWithRoom 4 }

once method plainDictionary -> Dictionary is confidential { hashedDictionary }

// Whether it is a dictionary as the library makes them, rather than an heir that may override a method.
method isPlainDictionary(candidate: Object) -> Boolean is confidential {
    primitive.haveOneLayout(candidate, plainDictionary)
}

method dictionaryHolding(pairs: Collection⟦Binding⟧ | Dictionary) -> Dictionary {
    if (primitive.inParentMode) then { return dictionaryAsParentHolding(dictionaryHolding(pairs)) }
    def room = roomExpectedFor(pairs)
    def result = hashedDictionaryWithRoom(room).addAll(pairs)
    trim(result) madeWithRoom(room)
    result
}

// The list holds a key, its value, the next key, and so on.
method dictionaryOfAlternating(items: List) -> Dictionary {
    def count = primitive.listSize(items) ÷ 2
    def result = hashedDictionaryWithRoom 1
    internalsOf(result).makeSnugFor(count)
    for (1..count) do { pair ->
        result.at(primitive.listAt(items, 2 * pair - 1)) put(primitive.listAt(items, 2 * pair))
    }
    result
}

// It fills the table directly, since an heir's methods cannot run before the heir's fields have values.
class dictionaryAsParentHolding(source: Dictionary) -> Dictionary {
    inherit hashedDictionaryWithRoom 4
    valueOf {
        def own = tableInternals
        internalsOf(source).do { code, key, value -> own.valueAt(own.add(key) hashed(code)) put(value) }
    }
}

class hashedDictionaryWithRoom(firstRoom: Number) -> Dictionary {
    inherit hashTable(4, "dictionary", firstRoom)
    use collectionMethods
    use equality
    var replacements := 0

    method changeCount -> Number is confidential, override { reshapings + replacements }
    method size -> Number { liveCount }
    method isEmpty -> Boolean { liveCount == 0 }
    method containsKey(key: Object) -> Boolean { entryOf(key) ≥ 0 }
    method containsValue(value: Object) -> Boolean { self.contains(value) }

    method at(key: Object) -> Unknown {
        def entry = entryOf(key)
        if (entry < 0) then { noSuchKey(key) } else { primitive.arrayAt(entries, entry + 3) }
    }

    method at(key: Object) ifAbsent(action: Function0) -> Unknown {
        def entry = entryOf(key)
        if (entry < 0) then { action.apply } else { primitive.arrayAt(entries, entry + 3) }
    }

    method at(key: Object) put(value: Object) -> Dictionary {
        var entry := entryOf(key)
        if (entry < 0) then { entry := addEntry(key, entry) } else { replacements := replacements + 1 }
        primitive.arrayAtPut(entries, entry + 3, value)
        self
    }

    method add(pair: Binding) -> Dictionary { self.at(pair.key) put(pair.value) }

    method addAll(source: Collection⟦Binding⟧ | Dictionary) -> Dictionary {
        if (primitive.isSequence(source) || { Dictionary.matches(source).not }) then {
            source.do { pair -> self.at(pair.key) put(pair.value) }
        } elseif { isPlainDictionary(self) && isPlainDictionary(source) } then {
            def own = tableInternals
            internalsOf(source).do { code, key, value ->
                var entry := own.entryOf(key) hashed(code)
                if (entry < 0) then { entry := own.add(key) hashed(code) } else { replacements := replacements + 1 }
                own.valueAt(entry) put(value)
            }
        } else {
            source.keysAndValuesDo { key, value -> self.at(key) put(value) }
        }
        self
    }

    method removeKey(key: Object) -> Dictionary {
        def entry = entryOf(key)
        if (entry < 0) then { noSuchKey(key) } else { removeEntry(entry) }
        self
    }

    method removeKey(key: Object) ifAbsent(action: Function0) -> Dictionary {
        def entry = entryOf(key)
        if (entry < 0) then { report(key) to(action) } else { removeEntry(entry) }
        self
    }

    method removeAllKeys(unwanted: Collection) -> Dictionary {
        sequenceOf(unwanted).do { key -> self.removeKey(key) }
        self
    }

    method removeValue(value: Object) -> Dictionary {
        self.removeValue(value) ifAbsent { notFound(value) in "dictionary" }
    }

    // Removes every key that has the value.
    method removeValue(value: Object) ifAbsent(action: Function0) -> Dictionary {
        def unwanted = keysWhere { each -> value == each }
        if (unwanted.isEmpty) then { report(value) to(action) }
        self.removeAllKeys(unwanted)
    }

    method removeAllValues(removals: Collection) -> Dictionary {
        def unwanted = sequenceOf(removals)
        self.removeAllKeys(keysWhere { each -> unwanted.contains(each) })
    }

    method keysWhere(condition: Predicate1) -> List is confidential {
        def found = primitive.newList
        self.keysAndValuesDo { key, value -> if (condition.apply(value)) then { found.add(key) } }
        found
    }

    method clear -> Dictionary {
        removeEverything
        self
    }

    method do(action: Function1) -> Done { slot(3) do(action) }
    method valuesDo(action: Function1) -> Done { slot(3) do(action) }
    method keysDo(action: Function1) -> Done { slot(2) do(action) }

    method keysAndValuesDo(action: Function2) -> Done {
        def expected = reshapings
        def slots = entries
        var entry := firstOffset
        while { entry < endOffset } do {
            if (primitive.arrayAt(slots, entry) ≥ 0) then {
                action.apply(primitive.arrayAt(slots, entry + 2), primitive.arrayAt(slots, entry + 3))
                if (reshapings ≠ expected) then { changedDuringIteration "dictionary" }
            }
            entry := entry + 4
        }
    }

    method iterator -> Iterator { iteratorReading { slots, entry -> slots.at(entry + 3) } }
    method bindingsIterator -> Iterator⟦Binding⟧ is yielding { bindings.iterator }

    class keys -> Enumerable {
        use enumerableMethods
        method size -> Number { liveCount }
        method contains(key: Object) -> Boolean { containsKey(key) }
        method do(action: Function1) -> Done { keysDo(action) }
        method iterator -> Iterator { iteratorReading { slots, entry -> slots.at(entry + 2) } }
    }

    class values -> Enumerable {
        use enumerableMethods
        method size -> Number { liveCount }
        method do(action: Function1) -> Done { valuesDo(action) }
        method iterator -> Iterator { outer.iterator }
    }

    class bindings -> Enumerable⟦Binding⟧ {
        use enumerableMethods
        method size -> Number { liveCount }

        method do(action: Function1) -> Done {
            outer.keysAndValuesDo { key, value -> action.apply(bindingOf(key, value)) }
        }

        method iterator -> Iterator {
            iteratorReading { slots, entry -> bindingOf(slots.at(entry + 2), slots.at(entry + 3)) }
        }
    }

    method copy -> Dictionary {
        def result = hashedDictionary
        if (isPlainDictionary(self)) then { tableInternals.copyInto(result) withRoomFor 0 } else { result.addAll(self) }
        result
    }

    method ++(other: Collection) -> Dictionary { copy.addAll(other) }
    method <<(source: Collection) -> Dictionary { self.addAll(source) }
    method >>(target: Sink⟦Binding⟧) -> Unknown { target << bindings }

    method --(other: Dictionary) -> Dictionary {
        if ((isPlainDictionary(self) && isPlainDictionary(other)).not) then {
            return hashedDictionary.addAll(bindings.filter { pair -> other.containsKey(pair.key).not })
        }
        def room = roomFor(liveCount)
        def result = hashedDictionaryWithRoom(room)
        def kept = internalsOf(result)
        def unwanted = keysOf(other) askedAbout(liveCount)
        tableInternals.do { code, key, value ->
            if (unwanted.has(key) hashed(code).not) then { kept.valueAt(kept.add(key) hashed(code)) put(value) }
        }
        trim(result) madeWithRoom(room)
        result
    }

    method ==(other: Object) -> Boolean {
        if (Dictionary.matches(other).not || { other.size ≠ size }) then { return false }
        if ((isPlainDictionary(self) && isPlainDictionary(other)).not) then {
            return bindings.allSatisfy { pair -> other.containsKey(pair.key) && { pair.value == other.at(pair.key) } }
        }
        def others = internalsOf(other)
        tableInternals.do { code, key, value ->
            def entry = others.entryOf(key) hashed(code)
            if ((entry ≥ 0) && { value == others.valueAt(entry) }) then { done } else { return false }
        }
        true
    }

    method hash -> Number { bindings.fold { code, pair -> code.bitXor(pair.hash.hash) } startingWith 0 }
    method asString -> String { "dictionary " ++ textOf(bindings) }
    method asDebugString -> String { "dictionary " ++ debugTextOf(bindings) }
}

method noSuchKey(key: Object) -> None is confidential {
    NoSuchObject.raise "the dictionary does not contain the key {excerptOf(key)}" with(key)
}
