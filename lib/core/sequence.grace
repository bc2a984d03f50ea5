// Sequences: immutable, and either stored, as `[a, b]` is, or computed, as a range is.

once method sequenceFactory -> CollectionFactory {
    object {
        use factoryMethods
        method empty -> Sequence { [] }
        method withAll(elements: Collection) -> Sequence { sequenceOf(elements) }
        method asString -> String { "the sequence factory" }
    }
}

method sequenceOf(elements: Collection) -> Sequence {
    if (primitive.isSequence(elements)) then { return elements }
    primitive.sequenceFromList(if (primitive.isList(elements)) then { elements } else { listOf(elements) })
}

trait sequenceMethods {
    use indexedMethods
    method ++(other: Collection) -> Sequence { primitive.sequenceFromList(listOf(self).addAll(other)) }
    method sorted -> Sequence { primitive.sequenceFromList(listOf(self).sort) }
    method sortedBy(order: Function2) -> Sequence { primitive.sequenceFromList(listOf(self).sortBy(order)) }
}

trait sequenceBehaviour {
    use sequenceMethods
    method size -> Number { primitive.sequenceSize(self) }
    method at(index: Number) -> Unknown is primitive "sequenceAt" { badIndex(index) into(self) }
    method asDebugString -> String { "sequence " ++ debugTextOf(self) }
}
