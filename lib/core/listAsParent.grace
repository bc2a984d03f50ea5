// What an object inherits when its parent is a list, as in `inherit list.empty`.
//
// A built-in list has no room for an heir's fields, so the heir holds one and passes its requests on.

class listAsParentHolding(items: List) -> List {
    use indexedMethods

    method size -> Number { items.size }
    method at(index: Number) -> Unknown { items.at(index) }
    method iterator -> Iterator { items.iterator }
    method do(action: Function1) -> Done { items.do(action) }
    method removeFirst -> Unknown { items.removeFirst }
    method removeLast -> Unknown { items.removeLast }
    method pop -> Unknown { items.pop }
    method removeAt(index: Number) -> Unknown { items.removeAt(index) }
    method copy -> List { items.copy }
    method reversed -> List { items.reversed }
    method sliceFrom(start: Number) to(stop: Number) -> List is extension { items.sliceFrom(start) to(stop) }
    method ++(other: Collection) -> List { items ++ other }
    method asString -> String { items.asString }
    method asDebugString -> String { items.asDebugString }

    // A change answers the heir, and not the list inside it.
    method selfAfter(_: List) -> List is confidential { self }

    method at(index: Number) put(element: Object) -> List { selfAfter(items.at(index) put(element)) }
    method addLast(element: Object) -> List { selfAfter(items.addLast(element)) }
    method add(element: Object) -> List { self.addLast(element) }
    method push(element: Object) -> List { self.addLast(element) }
    method addFirst(element: Object) -> List { selfAfter(items.addFirst(element)) }
    method insert(element: Object) at(index: Number) -> List { selfAfter(items.insert(element) at(index)) }
    method addAll(elements: Collection) -> List { selfAfter(items.addAll(elements)) }
    method addAllFirst(elements: Collection) -> List { selfAfter(items.addAllFirst(elements)) }
    method <<(source: Collection) -> List { self.addAll(source) }
    method remove(element: Object) -> List { selfAfter(items.remove(element)) }
    method removeAll(elements: Collection) -> List { selfAfter(items.removeAll(elements)) }
    method clear -> List { selfAfter(items.clear) }
    method reverse -> List { selfAfter(items.reverse) }
    method sort -> List { selfAfter(items.sort) }
    method sortBy(order: Function2) -> List { selfAfter(items.sortBy(order)) }

    method remove(element: Object) ifAbsent(action: Function0) -> List {
        selfAfter(items.remove(element) ifAbsent(action))
    }

    method removeAll(elements: Collection) ifAbsent(action: Function0) -> List {
        selfAfter(items.removeAll(elements) ifAbsent(action))
    }
}
