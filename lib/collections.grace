// The collections of the standard dialect, for modules in other dialects, and the parts for building new ones.
dialect "none"
import "standardBundle" as standardBundle
use standardBundle.open

// Given `iterator`, these supply the other methods of a Collection, and of an Enumerable.
trait collection⟦T⟧ { use core.collectionMethods }
trait enumerable⟦T⟧ { use core.enumerableMethods }

// Given `size` and `at(_)`, this supplies the other methods of a Sequence.
trait indexable⟦T⟧ { use core.indexedMethods }

method lazySequenceOver⟦T, R⟧(source: Collection⟦T⟧) mappedBy(function: Function1⟦T, R⟧) -> Enumerable⟦R⟧ {
    core.lazy(source) mappedBy(function)
}

method lazySequenceOver⟦T⟧(source: Collection⟦T⟧) filteredBy(condition: Predicate1⟦T⟧) -> Enumerable⟦T⟧ {
    core.lazy(source) filteredBy(condition)
}

method lazyConcatenation⟦T⟧(front: Collection⟦T⟧, back: Collection⟦T⟧) -> Enumerable⟦T⟧ {
    core.lazy(front) followedBy(back)
}
