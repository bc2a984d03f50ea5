// The hash table that sets and dictionaries inherit. It keeps its keys in the order of their insertion.
//
// `entries` is one array of consecutive entries, each `width` slots wide, and an entry is known by its offset:
//
//     offset + 0   the key's hash, or -1 once the entry is removed
//     offset + 1   the next entry in the same bucket, or -1
//     offset + 2   the key
//     offset + 3   the value, in a dictionary
//
// `buckets` holds the first entry of each chain. Its size is a power of two, and is usually the number of entries
// for which there is room. A removal leaves a gap, and the gaps close when the table is next rebuilt.

// The least power of two that is room for so many entries.
method roomFor(count: Number) -> Number is confidential {
    var room := 4
    while { room < count } do { room := room * 2 }
    room
}

// The room for a table that is made from these elements. Only a stored collection can be asked its size without
// running any of the program. Its elements may all be equal, hence the limit.
method roomExpectedFor(elements: Collection) -> Number is confidential {
    def isStored = primitive.isSequence(elements) || primitive.isList(elements)
    if (isStored && { elements.size > 4 }) then { roomFor(elements.size.min(4096)) } else { 4 }
}

// Gives back the spare room of a new table that turned out to need far less than was expected.
method trim(table: Collection) madeWithRoom(room: Number) -> Done is confidential {
    if ((room > 16) && { (table.size * 4) < room }) then { internalsOf(table).fit }
}

// A table's fields are confidential, and a public method that gave them away would be part of every set and
// dictionary. So one table reaches into another by way of its iterator.
method internalsOf(table: Collection) -> Unknown is confidential { table.iterator.internals }

// Says whether a table has a key, for a caller that will ask about so many keys, of which it may lack most.
//
// A search of a chain is short, but the processor cannot predict its branches. So most absent keys are turned
// away before it, by a sieve with some 16 bits for each entry, in which each stored hash sets one (a Bloom filter).
// When there are too few questions to repay making that, the sieve is one word that lets everything through.
class keysOf(table: Collection) askedAbout(count: Number) is confidential {
    def internals = internalsOf(table)
    def isSifting = (count > 32) && ((count * 2) > table.size)
    def words = if (isSifting) then {
        primitive.newArray(roomFor(table.size ÷ 2), 0)
    } else {
        primitive.newArray(1, -1)
    }
    def lastWord = primitive.arraySize(words) - 1

    if (isSifting) then {
        internals.do { code, _, _ ->
            primitive.arrayAtPut(words, wordFor(code), primitive.arrayAt(words, wordFor(code)).bitOr(bitFor(code)))
        }
    }

    method wordFor(code: Number) -> Number is confidential { code.bitShiftRight(5).bitAnd(lastWord) }
    method bitFor(code: Number) -> Number is confidential { 1.bitShiftLeft(code) }

    method has(key: Object) hashed(code: Number) -> Boolean {
        (primitive.arrayAt(words, wordFor(code)).bitAnd(bitFor(code)) ≠ 0) && { internals.has(key) hashed(code) }
    }
}

class hashTable(width: Number, kind: String, firstRoom: Number) {
    var buckets := primitive.newArray(firstRoom, -1)
    var entries := primitive.newArray(firstRoom * width, 0)
    var mask := firstRoom - 1
    var liveCount := 0
    var firstOffset := 0
    var endOffset := 0
    // An iteration fails if this changes under it.
    var reshapings := 0

    // Answers the key's entry. If there is none it answers -1 - hash, so that adding the key need not hash it again.
    // A program's own hashes may be as regular as multiples of 1024, so they are scrambled first.
    method entryOf(key: Object) -> Number is confidential {
        def code = if (primitive.isString(key)) then {
            primitive.stringHash(key)
        } elseif { primitive.isNumber(key) } then {
            // Neighbouring integers get neighbouring buckets, which share lines of the processor's cache.
            def low = primitive.bitAnd(key, 63)
            primitive.bitXor(primitive.numberHash(key - low), low)
        } else {
            primitive.numberHash(key.hash)
        }
        def slots = entries
        var entry := primitive.arrayAt(buckets, primitive.bitAnd(code, mask))
        while { entry ≥ 0 } do {
            if (primitive.arrayAt(slots, entry) == code) then {
                def candidate = primitive.arrayAt(slots, entry + 2)
                if (primitive.identical(key, candidate)) then { return entry }
                if (key == candidate) then { return entry }
            }
            entry := primitive.arrayAt(slots, entry + 1)
        }
        -1 - code
    }

    // `absence` is what `entryOf(key)` answered. Answers the new entry.
    method addEntry(key: Object, absence: Number) -> Number is confidential {
        // Only NaN is not identical to itself. It could never be found again, and its `hash` raises to say so.
        if (primitive.notIdentical(key, key)) then { key.hash }
        if (endOffset == primitive.arraySize(entries)) then { rebuild }
        def code = -1 - absence
        def bucket = primitive.bitAnd(code, mask)
        def entry = endOffset
        def slots = entries
        primitive.arrayAtPut(slots, entry, code)
        primitive.arrayAtPut(slots, entry + 1, primitive.arrayAt(buckets, bucket))
        primitive.arrayAtPut(slots, entry + 2, key)
        primitive.arrayAtPut(buckets, bucket, entry)
        endOffset := entry + width
        liveCount := liveCount + 1
        reshapings := reshapings + 1
        entry
    }

    method removeEntry(entry: Number) -> Done is confidential {
        def slots = entries
        def bucket = primitive.bitAnd(primitive.arrayAt(slots, entry), mask)
        def successor = primitive.arrayAt(slots, entry + 1)
        var link := primitive.arrayAt(buckets, bucket)
        if (link == entry) then {
            primitive.arrayAtPut(buckets, bucket, successor)
        } else {
            while { primitive.arrayAt(slots, link + 1) ≠ entry } do { link := primitive.arrayAt(slots, link + 1) }
            primitive.arrayAtPut(slots, link + 1, successor)
        }
        primitive.arrayAtPut(slots, entry, -1)
        primitive.arrayAtPut(slots, entry + 2, 0)
        primitive.arrayAtPut(slots, entry + width - 1, 0)
        liveCount := liveCount - 1
        reshapings := reshapings + 1
        // So that a work list, which takes and removes `first` again and again, never rescans its gaps.
        if (entry == firstOffset) then { firstOffset := liveEntryFrom(entry) }
        if ((mask > 16) && { (liveCount * 8) < mask }) then { rebuild }
    }

    // Answers `endOffset` if there is none.
    method liveEntryFrom(offset: Number) -> Number is confidential {
        var entry := offset
        while { (entry < endOffset) && { primitive.arrayAt(entries, entry) < 0 } } do { entry := entry + width }
        entry
    }

    // Leaves the table at most half full, so the cost is spread over as many additions as it has entries.
    method rebuild -> Done is confidential {
        rebuildFrom(entries, firstOffset, endOffset) withRoom(roomFor(liveCount * 2))
    }

    method rebuildFrom(old: Array, start: Number, end: Number) withRoom(room: Number) -> Done is confidential {
        def slots = primitive.newArray(room * width, 0)
        def chains = primitive.newArray(room, -1)
        def lastSlot = width - 1
        var from := start
        var entry := 0
        while { from < end } do {
            def code = primitive.arrayAt(old, from)
            if (code ≥ 0) then {
                def bucket = primitive.bitAnd(code, room - 1)
                primitive.arrayAtPut(slots, entry, code)
                primitive.arrayAtPut(slots, entry + 1, primitive.arrayAt(chains, bucket))
                primitive.arrayAtPut(slots, entry + 2, primitive.arrayAt(old, from + 2))
                primitive.arrayAtPut(slots, entry + lastSlot, primitive.arrayAt(old, from + lastSlot))
                primitive.arrayAtPut(chains, bucket, entry)
                entry := entry + width
            }
            from := from + width
        }
        entries := slots
        buckets := chains
        mask := room - 1
        firstOffset := 0
        endOffset := entry
    }

    method removeEverything -> Done is confidential {
        liveCount := 0
        firstOffset := endOffset
        reshapings := reshapings + 1
        rebuild
    }

    // Applies the action to one slot of each entry: 2 for the keys, 3 for the values.
    method slot(slot: Number) do(action: Function1) -> Done is confidential {
        def expected = reshapings
        def slots = entries
        def end = endOffset
        var entry := firstOffset
        while { entry < end } do {
            if (primitive.arrayAt(slots, entry) ≥ 0) then {
                action.apply(primitive.arrayAt(slots, entry + slot))
                if (reshapings ≠ expected) then { changedDuringIteration(kind) }
            }
            entry := entry + width
        }
    }

    // Iterators, unlike the loops, fail after any change at all.
    method changeCount -> Number is confidential { reshapings }

    // `read` is given the array of entries and an offset.
    class iteratorReading(read: Function2) -> Iterator is confidential {
        def expected = outer.changeCount
        var position := firstOffset

        method hasNext -> Boolean {
            position := liveEntryFrom(position)
            position < endOffset
        }

        method next -> Unknown {
            if (outer.changeCount ≠ expected) then { changedDuringIteration(kind) }
            if (hasNext.not) then { exhausted(outer) }
            position := position + width
            read.apply(entries, position - width)
        }

        method internals -> Unknown { tableInternals }
        method asString -> String { "an iterator" }
    }

    // For work on two tables at once, in which each key goes with the hash that its table has stored. This passes
    // by the methods that an heir may override, so it is only for tables as the library makes them.
    class tableInternals is confidential {
        // The action is given each entry's hash, key and last slot, which in a dictionary is the value.
        method do(action: Function3) -> Done {
            def expected = reshapings
            def slots = entries
            def end = endOffset
            var entry := firstOffset
            while { entry < end } do {
                def code = primitive.arrayAt(slots, entry)
                if (code ≥ 0) then {
                    action.apply(code, primitive.arrayAt(slots, entry + 2), primitive.arrayAt(slots, entry + width - 1))
                    if (reshapings ≠ expected) then { changedDuringIteration(kind) }
                }
                entry := entry + width
            }
        }

        // Answers -1 if there is none.
        method entryOf(key: Object) hashed(code: Number) -> Number {
            def slots = entries
            var entry := primitive.arrayAt(buckets, primitive.bitAnd(code, mask))
            while { entry ≥ 0 } do {
                if (primitive.arrayAt(slots, entry) == code) then {
                    def candidate = primitive.arrayAt(slots, entry + 2)
                    if (primitive.identical(key, candidate) || { key == candidate }) then { return entry }
                }
                entry := primitive.arrayAt(slots, entry + 1)
            }
            -1
        }

        method has(key: Object) hashed(code: Number) -> Boolean { (entryOf(key) hashed(code)) ≥ 0 }
        method valueAt(entry: Number) -> Unknown { primitive.arrayAt(entries, entry + 3) }
        method valueAt(entry: Number) put(value: Object) -> Done { primitive.arrayAtPut(entries, entry + 3, value) }

        // The key must be absent. Answers the new entry.
        method add(key: Object) hashed(code: Number) -> Number { addEntry(key, -1 - code) }

        // Fills a new table with this one's entries, and leaves it room for so many more.
        method copyInto(table: Collection) withRoomFor(more: Number) -> Done {
            internalsOf(table).take(entries, firstOffset, endOffset) count(liveCount) room(roomFor(liveCount + more))
        }

        method take(slots: Array, start: Number, end: Number) count(count: Number) room(room: Number) -> Done {
            rebuildFrom(slots, start, end) withRoom(room)
            liveCount := count
        }

        // Gives an empty table room for just so many entries. A document has millions of small dictionaries, and
        // the time to read it goes with their size, so those have only half of the usual buckets too.
        method makeSnugFor(count: Number) -> Done {
            def bucketCount = if (count ≤ 16) then { roomFor(count) ÷ 2 } else { roomFor(count) }
            entries := primitive.newArray(count * width, 0)
            buckets := primitive.newArray(bucketCount, -1)
            mask := bucketCount - 1
        }

        method fit -> Done { rebuildFrom(entries, firstOffset, endOffset) withRoom(roomFor(liveCount)) }
    }
}
