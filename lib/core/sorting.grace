// A stable merge sort of primitive arrays, which takes O(n log n) comparisons, and O(n) on ordered input.

// Merges runs of doubling width back and forth between `elements` and a second array; answers the one that
// ends up sorted.
method mergeSort(elements: Array) by(order: Function2) -> Array is confidential {
    def count = primitive.arraySize(elements)
    var source := elements
    var target := primitive.newArray(count, 0)
    var width := 1
    while { width < count } do {
        var start := 0
        while { start < count } do {
            def middle = (start + width).min(count)
            def end = (middle + width).min(count)
            merge(source, start, middle, end) into(target) by(order)
            start := end
        }
        def merged = target
        target := source
        source := merged
        width := width * 2
    }
    source
}

// A tie takes from the left run, which keeps the sort stable.
method merge(source: Array, start: Number, middle: Number, end: Number) into(target: Array)
        by(order: Function2) -> Done is confidential {
    var left := start
    var right := middle
    var filled := start
    var isMerging := middle < end
    // Long runs that are in order already need only be copied.
    if (isMerging && ((middle - start) ≥ 8)) then {
        def seam = order.apply(primitive.arrayAt(source, middle - 1), primitive.arrayAt(source, middle))
        isMerging := primitive.isNumber(seam).not || { seam > 0 }
    }
    while { isMerging } do {
        def leftElement = primitive.arrayAt(source, left)
        def rightElement = primitive.arrayAt(source, right)
        def comparison = order.apply(leftElement, rightElement)
        if (primitive.isNumber(comparison)) then { done } else { badComparison(comparison) }
        if (comparison > 0) then {
            primitive.arrayAtPut(target, filled, rightElement)
            right := right + 1
            isMerging := right < end
        } else {
            primitive.arrayAtPut(target, filled, leftElement)
            left := left + 1
            isMerging := left < middle
        }
        filled := filled + 1
    }
    while { left < middle } do {
        primitive.arrayAtPut(target, filled, primitive.arrayAt(source, left))
        left := left + 1
        filled := filled + 1
    }
    while { right < end } do {
        primitive.arrayAtPut(target, right, primitive.arrayAt(source, right))
        right := right + 1
    }
}

method badComparison(comparison: Object) -> None is confidential {
    TypeError.raise "the compare block of a sort did not return a Number, but {excerptOf(comparison)}"
}
