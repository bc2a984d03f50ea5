// Lazy collections, which compute their elements from another collection each time they are enumerated.
//
// Each has its own `do(_)` that wraps the action and passes it to the source, so a pipeline runs as one loop.

class lazy(source: Collection) mappedBy(function: Function1) -> Enumerable {
    use enumerableMethods

    method do(action: Function1) -> Done { source.do { each -> action.apply(function.apply(each)) } }
    method size -> Number { source.size }
    method isEmpty -> Boolean { source.isEmpty }

    method iterator -> Iterator {
        def elements = source.iterator
        object {
            method hasNext -> Boolean { elements.hasNext }
            method next -> Unknown { function.apply(elements.next) }
            method asString -> String { "an iterator" }
        }
    }
}

class lazy(source: Collection) filteredBy(condition: Predicate1) -> Enumerable {
    use enumerableMethods

    method do(action: Function1) -> Done {
        source.do { each -> if (condition.apply(each)) then { action.apply(each) } }
    }

    method iterator -> Iterator { iteratorOver(source.iterator) filteredBy(condition) }
}

class iteratorOver(elements: Iterator) filteredBy(condition: Predicate1) -> Iterator {
    var isHolding := false
    var held := done

    method hasNext -> Boolean {
        while { isHolding.not && { elements.hasNext } } do {
            held := elements.next
            isHolding := truthOf(condition.apply(held))
        }
        isHolding
    }

    method next -> Unknown {
        if (hasNext.not) then { IteratorExhausted.raise "the iterator over a filtered collection has no more elements" }
        isHolding := false
        held
    }

    method asString -> String { "an iterator" }
}

class lazy(front: Collection) followedBy(back: Collection) -> Enumerable {
    use enumerableMethods

    method do(action: Function1) -> Done {
        front.do(action)
        back.do(action)
    }

    method size -> Number { front.size + back.size }

    method iterator -> Iterator {
        def earlier = front.iterator
        def later = back.iterator
        object {
            method hasNext -> Boolean { earlier.hasNext || { later.hasNext } }
            method next -> Unknown { if (earlier.hasNext) then { earlier.next } else { later.next } }
            method asString -> String { "an iterator" }
        }
    }
}
