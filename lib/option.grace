// Values that may be missing. An option is also a sequence, of one element or of none.

import "collections" as collections

def ValueError: ExceptionKind is public = ProgrammingError.refine "ValueError"

type Option⟦T⟧ = EqualityObject & Enumerable⟦T⟧ & interface {
    value -> T
    valueIfEmpty⟦U⟧(action: Function0⟦U⟧) -> T | U
    isFull -> Boolean
    isEmpty -> Boolean
    ifFull⟦U⟧(fullAction: Function1⟦T, U⟧) ifEmpty(emptyAction: Function0⟦U⟧) -> U
    ifEmpty⟦U⟧(emptyAction: Function0⟦U⟧) ifFull(fullAction: Function1⟦T, U⟧) -> U
    ifFull(action: Procedure1⟦T⟧) -> Done
    ifEmpty(action: Procedure0) -> Done
}

trait optionMethods is confidential {
    use collections.enumerable
    use object is yielding { use collections.indexable }

    method ifFull(fullAction: Function1) ifEmpty(emptyAction: Function0) -> Unknown is required

    method ifEmpty(emptyAction: Function0) ifFull(fullAction: Function1) -> Unknown {
        ifFull(fullAction) ifEmpty(emptyAction)
    }

    method ifFull(action: Procedure1) -> Done {
        ifFull(action) ifEmpty { }
        done
    }

    method ifEmpty(action: Procedure0) -> Done {
        ifFull { _ -> done } ifEmpty(action)
        done
    }

    method value -> Unknown { valueIfEmpty { ValueError.raise "an empty option has no value" } }
    method valueIfEmpty(action: Function0) -> Unknown { ifFull { it -> it } ifEmpty(action) }
    method isFull -> Boolean { ifFull { _ -> true } ifEmpty { false } }
    method isEmpty -> Boolean { isFull.not }
    method size -> Number { if (isFull) then { 1 } else { 0 } }

    method at(index: Number) -> Unknown is yielding {
        if (core.isIndex(index) upTo(size)) then { value } else { core.badIndex(index) into(self) }
    }

    method do(action: Procedure1) -> Done { ifFull(action) }
    method iterator -> Iterator { ifFull { it -> [it].iterator } ifEmpty { [].iterator } }
    method map(function: Function1) -> Option { ifFull { it -> full(function.apply(it)) } ifEmpty { self } }

    method filter(condition: Predicate1) -> Option {
        if (isFull && { condition.apply(value) }) then { self } else { empty }
    }

    method asString -> String { ifFull { it -> "option.full({it})" } ifEmpty { "option.empty" } }
    method asDebugString -> String { ifFull { it -> "option.full({it.asDebugString})" } ifEmpty { asString } }
}

class full⟦T⟧(contents: T) -> Option⟦T⟧ {
    use optionMethods

    method ifFull(fullAction: Function1) ifEmpty(_: Function0) -> Unknown { fullAction.apply(contents) }
}

class empty⟦T⟧ -> Option⟦T⟧ {
    use optionMethods

    method ifFull(_: Function1) ifEmpty(emptyAction: Function0) -> Unknown { emptyAction.apply }
}
