// Queries over collections, as one method with a generalised name, after section 4.2 of
// "From APIs to Languages: Generalising Method Names".

// Each block takes an element. `Where` keeps the elements that pass. `OrderBy` sorts by a key, and
// each `ThenBy` breaks the remaining ties; elements that still tie keep their order. `Select`
// answers a sequence of results. `GroupBy` answers a sequence of bindings from each key, in order of
// first appearance, to the sequence of its elements.
method from⟦T⟧(source: Collection⟦T⟧)
        *Where(conditions: Predicate1⟦T⟧)
        ?(OrderBy(ordering: Function1⟦T, Object⟧) *ThenBy(tieBreaks: Function1⟦T, Object⟧))
        (Select(projection: Function1⟦T, Object⟧) | GroupBy(grouping: Function1⟦T, Object⟧)) -> Sequence {
    var rows := list.empty
    source.do { row ->
        if (conditions.allSatisfy { condition -> condition.apply(row) }) then { rows.add(row) }
    }
    if (ordering.isEmpty.not) then { rows := sort(rows) byKeys(ordering ++ tieBreaks.first) }
    if (projection.isEmpty) then {
        group(rows) by(grouping.first)
    } else {
        sequence(rows.map(projection.first))
    }
}

// A key for `OrderBy` or `ThenBy` that sorts from the greatest to the least.
class descending(sortKey: Object) -> Object {
    method reversedKey -> Object { sortKey }
    method <(other: Object) -> Boolean { other.reversedKey < sortKey }
}

// Each key is computed once, not once for each comparison.
method sort(rows) byKeys(keyBlocks) is confidential {
    def keyed = list(rows.map { row -> [sequence(keyBlocks.map { each -> each.apply(row) }), row] })
    keyed.sortBy { left, right -> compareKeys(left.first, right.first) }
    keyed.map { each -> each.second }
}

method compareKeys(left, right) is confidential {
    for (1..left.size) do { index ->
        if (left.at(index) < right.at(index)) then { return -1 }
        if (right.at(index) < left.at(index)) then { return 1 }
    }
    0
}

method group(rows) by(keyBlock) is confidential {
    def groups = dictionary.empty
    rows.do { row ->
        def key = keyBlock.apply(row)
        def members = groups.at(key) ifAbsent {
            def newMembers = list.empty
            groups.at(key) put(newMembers)
            newMembers
        }
        members.add(row)
    }
    sequence(groups.bindings.map { each -> binding.key(each.key) value(sequence(each.value)) })
}
