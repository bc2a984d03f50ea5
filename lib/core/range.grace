// Ranges: sequences of consecutive integers, rising or falling, that store only their ends.

type RangeFactory = interface {
    from(lower: Number) to(upper: Number) -> Sequence⟦Number⟧
    from(upper: Number) downTo(lower: Number) -> Sequence⟦Number⟧
}

once method rangeFactory -> RangeFactory {
    object {
        method from(lower: Number) to(upper: Number) -> Sequence⟦Number⟧ { rangeFrom(lower) to(upper) }
        method from(upper: Number) downTo(lower: Number) -> Sequence⟦Number⟧ { rangeFrom(upper) downTo(lower) }
        method asString -> String { "the range factory" }
    }
}

method rangeFrom(lower: Number) to(upper: Number) -> Sequence⟦Number⟧ {
    checkEnds(lower, upper)
    // Adding zero turns a negative zero into the integer.
    rangeFrom(lower + 0) step(1) count(if (upper < lower) then { 0 } else { upper - lower + 1 })
}

method rangeFrom(upper: Number) downTo(lower: Number) -> Sequence⟦Number⟧ {
    checkEnds(upper, lower)
    rangeFrom(upper + 0) step(-1) count(if (upper < lower) then { 0 } else { upper - lower + 1 })
}

method checkEnds(start: Object, stop: Object) -> Done is confidential {
    if (isWhole(start) && isWhole(stop)) then { return done }
    RequestError.raise "the ends of a range must be integers, not {excerptOf(start)} and {excerptOf(stop)}"
}

class rangeFrom(start: Number) step(step: Number) count(count: Number) -> Sequence⟦Number⟧ {
    use sequenceMethods

    method size -> Number { count }

    method at(index: Number) -> Number {
        if (isIndex(index) upTo(count)) then { start + (index - 1) * step } else { badIndex(index) into(self) }
    }

    method do(action: Function1) -> Done {
        var each := start
        repeat (count) times {
            action.apply(each)
            each := each + step
        }
    }

    method fold(function: Function2) startingWith(initial: Unknown) -> Unknown {
        var result := initial
        var each := start
        repeat (count) times {
            result := function.apply(result, each)
            each := each + step
        }
        result
    }

    method keysAndValuesDo(action: Function2) -> Done {
        for (1..count) do { index -> action.apply(index, start + (index - 1) * step) }
    }

    method anySatisfy(condition: Predicate1) -> Boolean {
        for (0..(count - 1)) do { offset -> if (condition.apply(start + offset * step)) then { return true } }
        false
    }

    method allSatisfy(condition: Predicate1) -> Boolean {
        for (0..(count - 1)) do { offset ->
            if (condition.apply(start + offset * step)) then { done } else { return false }
        }
        true
    }

    method contains(sought: Object) -> Boolean {
        primitive.isNumber(sought) && { isIndex((sought - start) * step + 1) upTo(count) }
    }

    method reversed -> Sequence⟦Number⟧ { rangeFrom(start + (count - 1) * step) step(0 - step) count(count) }

    method asDebugString -> String {
        "range.from {start} {if (step > 0) then { "to" } else { "downTo" }} {start + (count - 1) * step}"
    }
}
