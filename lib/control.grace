// The control structures of the standard dialect, each defined once.
//
// A request with literal blocks is compiled to jumps, here too, so `if` and `while` can be written in terms of
// themselves. These bodies run when the blocks are not literal, and for `match` and `try`. They loop over their
// parts with `for (1..n)`, which the JIT unrolls, so that it sees which block each `apply` reaches.
dialect "none"

trait open {
    method if(condition: core.Condition) then(action: core.Function0)
            *(elseif(otherConditions: core.Condition) then(otherActions: core.Function0))
            ?else(otherwise: core.Function0) -> Unknown {
        if (condition) then { return action.apply }
        for (1..otherConditions.size) do { index ->
            if (otherConditions.at(index)) then { return otherActions.at(index).apply }
        }
        if (otherwise.size == 0) then { done } else { otherwise.at(1).apply }
    }

    method while(condition: core.Predicate0) do(body: core.Function0) -> core.Done {
        if (primitive.isBoolean(condition)) then { core.loopConditionIsNotABlock }
        while { condition.apply } do { body.apply }
        done
    }

    method do(body: core.Function0) while(condition: core.Predicate0) -> core.Done {
        if (primitive.isBoolean(condition)) then { core.loopConditionIsNotABlock }
        do { body.apply } while { condition.apply }
        done
    }

    method repeat(count: core.Number) times(body: core.Function0) -> core.Done {
        repeat (count) times { body.apply }
        done
    }

    method for(elements: core.Traversable) do(body: core.Function1) -> core.Done {
        elements.do(body)
        done
    }

    // Stops when the shorter collection is exhausted.
    method for(lefts: core.Iterable) and(rights: core.Iterable) do(body: core.Function2) -> core.Done {
        def left = lefts.iterator
        def right = rights.iterator
        while { left.hasNext } do {
            if (right.hasNext) then { body.apply(left.next, right.next) } else { return done }
        }
        done
    }

    // Every case is tested, because it is an error for two to match.
    method match(subject: core.Object) +case(cases: core.Function1) ?else(otherwise: core.Function0) -> Unknown {
        var chosen := 0
        for (1..cases.size) do { index ->
            if (cases.at(index).matches(subject)) then {
                if (chosen > 0) then { core.cases(chosen, index) bothMatch(subject) }
                chosen := index
            }
        }
        for (1..cases.size) do { index ->
            if (index == chosen) then { return cases.at(index).apply(subject) }
        }
        if (otherwise.size == 0) then { core.noCaseMatches(subject) } else { otherwise.at(1).apply }
    }

    method try(body: core.Function0) *catch(handlers: core.Function1) ?finally(cleanUp: core.Function0) -> Unknown {
        var outcome := primitive.attempt(body)
        if (cleanUp.size == 0) then {
            if (primitive.isUnwinding(outcome)) then { return core.handle(outcome) with(handlers) }
            return outcome
        }
        if (primitive.isUnwinding(outcome)) then { outcome := core.attemptToHandle(outcome) with(handlers) }
        cleanUp.at(1).apply
        if (primitive.isUnwinding(outcome)) then { primitive.resume(outcome) }
        outcome
    }

    method valueOf(body: core.Function0) -> Unknown { body.apply }
}
