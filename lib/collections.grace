// The collections of the standard dialect, for modules in other dialects, and the parts for building new ones.
dialect "none"
import "standardBundle" as standardBundle
use standardBundle.open

method lazySequenceOver⟦T, R⟧(source: Collection⟦T⟧) mappedBy(function: Function1⟦T, R⟧) -> Enumerable⟦R⟧ {
    core.lazy(source) mappedBy(function)
}

method lazySequenceOver⟦T⟧(source: Collection⟦T⟧) filteredBy(condition: Predicate1⟦T⟧) -> Enumerable⟦T⟧ {
    core.lazy(source) filteredBy(condition)
}

method lazyConcatenation⟦T⟧(front: Collection⟦T⟧, back: Collection⟦T⟧) -> Enumerable⟦T⟧ {
    core.lazy(front) followedBy(back)
}

method iteratorOver⟦T, R⟧(source: Iterator⟦T⟧) mappedBy(function: Function1⟦T, R⟧) -> Iterator⟦R⟧ {
    object {
        method hasNext -> Boolean { source.hasNext }
        method next -> R { function.apply(source.next) }
        method asString -> String { "an iterator" }
    }
}

method iteratorOver⟦T⟧(source: Iterator⟦T⟧) filteredBy(condition: Predicate1⟦T⟧) -> Iterator⟦T⟧ {
    core.iteratorOver(source) filteredBy(condition)
}

method iteratorConcat⟦T⟧(front: Iterator⟦T⟧, back: Iterator⟦T⟧) -> Iterator⟦T⟧ {
    core.iteratorThrough(list [front, back])
}
