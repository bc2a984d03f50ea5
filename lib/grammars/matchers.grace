// The objects that parse. They are small and immutable, and failure neither raises nor allocates.
//
// `match(parse)at(position)` answers the position after the text that it accepts, and leaves its
// result in `parse.result`; or it answers 0. `skip(parse)at(position)` does the same without
// building a result.

import "grammars/state" as state

type Matcher = interface {
    match(parse: Object) at(position: Number) -> Number
    skip(parse: Object) at(position: Number) -> Number
}

// `bounds` has the lowest and the highest code point of each range.
class characters(bounds: List⟦Number⟧) expecting(label: Object) -> Matcher {
    def asciiTable = primitive.newArray(128, false)
    for (0..127) do { code -> asciiTable.at(code) put(isInBounds(code)) }

    method isInBounds(code) is confidential {
        for (1..(bounds.size ÷ 2)) do { index ->
            if ((bounds.at(2 * index - 1) ≤ code) && { code ≤ bounds.at(2 * index) }) then { return true }
        }
        false
    }

    method accepts(parse: Object) at(position: Number) -> Boolean {
        if (position > parse.size) then { return false }
        def code = parse.text.at(position).ord
        if (code < 128) then { asciiTable.at(code) } else { isInBounds(code) }
    }

    // The position after as many of these characters as there are.
    method endOfRun(parse: Object) from(position: Number) -> Number {
        var end := position
        while { accepts(parse) at(end) } do { end := end + 1 }
        parse.fail(label) at(end)
        end
    }

    method match(parse: Object) at(position: Number) -> Number {
        def end = skip(parse) at(position)
        if (end > 0) then { parse.result := parse.text.at(position) }
        end
    }

    method skip(parse: Object) at(position: Number) -> Number {
        if (accepts(parse) at(position)) then { position + 1 } else { parse.fail(label) at(position) }
    }
}

class literal(wanted: String) expecting(label: Object) -> Matcher {
    method match(parse: Object) at(position: Number) -> Number {
        def end = skip(parse) at(position)
        if (end > 0) then { parse.result := wanted }
        end
    }

    method skip(parse: Object) at(position: Number) -> Number {
        def offset = position - 1
        if ((offset + wanted.size) > parse.size) then { return parse.fail(label) at(position) }
        for (1..wanted.size) do { index ->
            if (parse.text.at(offset + index).ord ≠ wanted.at(index).ord) then {
                return parse.fail(label) at(position)
            }
        }
        position + wanted.size
    }
}

class endOfText -> Matcher {
    method match(parse: Object) at(position: Number) -> Number {
        parse.result := done
        skip(parse) at(position)
    }

    method skip(parse: Object) at(position: Number) -> Number {
        if (position > parse.size) then { position } else { parse.fail(state.endOfText) at(position) }
    }
}

// Its result is a sequence, with one item for each part.
class inOrder(parts: Sequence⟦Matcher⟧) expecting(label: Object) -> Matcher {
    method match(parse: Object) at(position: Number) -> Number {
        var end := parts.at(1).match(parse) at(position)
        if (end == 0) then { return parse.failProduction(label) from(position) }
        def first = parse.result
        end := parts.at(2).match(parse) at(end)
        if (end == 0) then { return parse.failProduction(label) from(position) }
        def second = parse.result
        if (parts.size == 2) then {
            parse.result := [first, second]
            return end
        }
        end := parts.at(3).match(parse) at(end)
        if (end == 0) then { return parse.failProduction(label) from(position) }
        if (parts.size == 3) then {
            parse.result := [first, second, parse.result]
            return end
        }
        matchRest(parse) at(end) after(primitive.listFrom([first, second, parse.result]))
    }

    method matchRest(parse) at(position) after(items) is confidential {
        var end := position
        for (4..parts.size) do { index ->
            end := parts.at(index).match(parse) at(end)
            if (end == 0) then { return 0 }
            items.addLast(parse.result)
        }
        parse.result := primitive.sequenceFromList(items)
        end
    }

    method skip(parse: Object) at(position: Number) -> Number {
        var end := position
        for (1..parts.size) do { index ->
            end := parts.at(index).skip(parse) at(end)
            if (end == 0) then { return parse.failProduction(label) from(position) }
        }
        end
    }
}

class firstOf(choices: Sequence⟦Matcher⟧) expecting(label: Object) -> Matcher {
    method match(parse: Object) at(position: Number) -> Number {
        for (1..choices.size) do { index ->
            def end = choices.at(index).match(parse) at(position)
            if (end > 0) then { return end }
        }
        parse.failProduction(label) from(position)
    }

    method skip(parse: Object) at(position: Number) -> Number {
        for (1..choices.size) do { index ->
            def end = choices.at(index).skip(parse) at(position)
            if (end > 0) then { return end }
        }
        parse.failProduction(label) from(position)
    }
}

// `first` accepts the first item and `next` each of the others. A turn that accepts no text is the last.
class repetition(first: Matcher) then(next: Matcher) mayBeEmpty(isOptional: Boolean) expecting(label: Object) {
    method match(parse: Object) at(position: Number) -> Number {
        var end := first.match(parse) at(position)
        if (end == 0) then {
            parse.result := []
            return withoutItems(parse) at(position)
        }
        def items = primitive.newList
        var reached
        do {
            items.addLast(parse.result)
            reached := end
            end := next.match(parse) at(reached)
        } while { end > reached }
        parse.result := primitive.sequenceFromList(items)
        reached
    }

    method skip(parse: Object) at(position: Number) -> Number {
        var end := first.skip(parse) at(position)
        if (end == 0) then { return withoutItems(parse) at(position) }
        var reached
        do {
            reached := end
            end := next.skip(parse) at(reached)
        } while { end > reached }
        reached
    }

    method withoutItems(parse) at(position) is confidential {
        if (isOptional) then { position } else { parse.failProduction(label) from(position) }
    }
}

// A repetition of one set of characters, which is skipped in a single loop.
class run(members: Matcher) mayBeEmpty(isOptional: Boolean) expecting(label: Object) -> Matcher {
    inherit repetition(members) then(members) mayBeEmpty(isOptional) expecting(label)

    method skip(parse: Object) at(position: Number) -> Number {
        def end = members.endOfRun(parse) from(position)
        if (end > position) then { end } else { withoutItems(parse) at(position) }
    }
}

class optional(body: Matcher) otherwise(default: Unknown) -> Matcher {
    method match(parse: Object) at(position: Number) -> Number {
        def end = body.match(parse) at(position)
        if (end > 0) then { return end }
        parse.result := default
        position
    }

    method skip(parse: Object) at(position: Number) -> Number {
        def end = body.skip(parse) at(position)
        if (end > 0) then { end } else { position }
    }
}

// Skips `leader`, and has the result of `body`.
class after(leader: Matcher) keeping(body: Matcher) -> Matcher {
    method match(parse: Object) at(position: Number) -> Number {
        def end = leader.skip(parse) at(position)
        if (end == 0) then { 0 } else { body.match(parse) at(end) }
    }

    method skip(parse: Object) at(position: Number) -> Number {
        def end = leader.skip(parse) at(position)
        if (end == 0) then { 0 } else { body.skip(parse) at(end) }
    }
}

// Has the result of `body`, and then skips `follower`.
class before(follower: Matcher) keeping(body: Matcher) -> Matcher {
    method match(parse: Object) at(position: Number) -> Number {
        def end = body.match(parse) at(position)
        if (end == 0) then { return 0 }
        def kept = parse.result
        def finish = follower.skip(parse) at(end)
        parse.result := kept
        finish
    }

    method skip(parse: Object) at(position: Number) -> Number {
        def end = body.skip(parse) at(position)
        if (end == 0) then { 0 } else { follower.skip(parse) at(end) }
    }
}

class ahead(body: Matcher) -> Matcher {
    method match(parse: Object) at(position: Number) -> Number {
        if (body.match(parse) at(position) == 0) then { 0 } else { position }
    }

    method skip(parse: Object) at(position: Number) -> Number {
        if (body.skip(parse) at(position) == 0) then { 0 } else { position }
    }
}

class notAhead(body: Matcher) expecting(label: Object) -> Matcher {
    method match(parse: Object) at(position: Number) -> Number {
        def end = skip(parse) at(position)
        parse.result := done
        end
    }

    method skip(parse: Object) at(position: Number) -> Number {
        def outerFloor = parse.floor
        parse.floor := state.silence
        def end = body.skip(parse) at(position)
        parse.floor := outerFloor
        if (end == 0) then { position } else { parse.fail(label) at(position) }
    }
}

// Its result is the text that `body` accepts.
class textOf(body: Matcher) -> Matcher {
    method match(parse: Object) at(position: Number) -> Number {
        def end = body.skip(parse) at(position)
        if (end > 0) then { parse.result := parse.text.substringFrom(position) to(end - 1) }
        end
    }

    method skip(parse: Object) at(position: Number) -> Number { body.skip(parse) at(position) }
}

// A token that has a label stands for its body in the report, unless the body got past its start.
class token(body: Matcher) after(layout: Matcher) expecting(label: Object) -> Matcher {
    def hiddenLength = if (label.words.isEmpty) then { 0 } else { 1 }

    method match(parse: Object) at(position: Number) -> Number {
        def start = parse.skip(layout) from(position)
        def outerFloor = raiseFloor(parse) over(start)
        def end = body.match(parse) at(start)
        parse.floor := outerFloor
        if (end == 0) then { return parse.fail(label) at(start) }
        parse.result := state.token(parse.result) from(start) to(end - 1) in(parse)
        end
    }

    method skip(parse: Object) at(position: Number) -> Number {
        def start = parse.skip(layout) from(position)
        def outerFloor = raiseFloor(parse) over(start)
        def end = body.skip(parse) at(start)
        parse.floor := outerFloor
        if (end == 0) then { parse.fail(label) at(start) } else { end }
    }

    method raiseFloor(parse) over(start) is confidential {
        def outerFloor = parse.floor
        if (outerFloor ≤ start) then { parse.floor := start + hiddenLength }
        outerFloor
    }
}

// `transform` takes the result of `body`.
class transforming(body: Matcher) with(transform: Function1) -> Matcher {
    method match(parse: Object) at(position: Number) -> Number {
        def end = body.match(parse) at(position)
        if (end > 0) then { parse.result := transform.apply(parse.result) }
        end
    }

    method skip(parse: Object) at(position: Number) -> Number { body.skip(parse) at(position) }
}

// For matchers that need results in order to decide.
trait deciding {
    method match(parse: Object) at(position: Number) -> Number is required
    method skip(parse: Object) at(position: Number) -> Number { match(parse) at(position) }
}

// Its label stands for the body in the report, unless the body failed beyond its start. `startOf` answers where that
// is, given the parse and the position.
class filtering(body: Matcher) with(condition: Predicate1) from(startOf: Function2) expecting(label: Object) {
    use deciding

    method match(parse: Object) at(position: Number) -> Number {
        def mark = parse.markFailures
        var end := body.match(parse) at(position)
        if ((end == 0) || { condition.apply(parse.result).not }) then {
            def start = startOf.apply(parse, position)
            // The fault of a result that is refused is its own, however far the body looked to find its end.
            def isReplaced = (end > 0) || { (parse.deepest ≤ start) && label.words.isEmpty.not }
            if (isReplaced) then { parse.takeBackFailuresSince(mark) }
            end := parse.fail(label) at(start)
        }
        parse.dropMark(mark)
        end
    }
}

// `continuation` answers the matcher that follows a result of `body`. The linker cannot see left
// recursion through it, so `loopReport` raises if it comes back to where it is.
class continuing(body: Matcher) to(continuation: Function1) whenLooping(loopReport: Procedure0) -> Matcher {
    use deciding

    var activeParse := false
    var activePosition := 0

    method match(parse: Object) at(position: Number) -> Number {
        if ((position == activePosition) && { primitive.identical(parse, activeParse) }) then { loopReport.apply }
        def end = body.match(parse) at(position)
        if (end == 0) then { return 0 }
        def outerParse = activeParse
        def outerPosition = activePosition
        activeParse := parse
        activePosition := position
        def finish = continuation.apply(parse.result).match(parse) at(end)
        activeParse := outerParse
        activePosition := outerPosition
        finish
    }
}

// Runs `body` once at each position. Its table has two slots for each: the end, and the result or, after a failure,
// whether that was recorded. One that was not is tried again where it would be, since it may be the deepest.
class memoising(body: Matcher) numbered(number: Number) expecting(label: Object) -> Matcher {
    use deciding

    method match(parse: Object) at(position: Number) -> Number {
        def table = parse.table(number) ifAbsent { primitive.newArray(2 * parse.size + 4, -1) }
        var end := table.at(2 * position)
        def isRecording = parse.floor < state.silence
        if ((end < 0) || { (end == 0) && isRecording && { table.at(2 * position + 1).not } }) then {
            end := body.match(parse) at(position)
            table.at(2 * position) put(end)
            table.at(2 * position + 1) put(if (end > 0) then { parse.result } else { isRecording })
        } elseif { end > 0 } then {
            parse.result := table.at(2 * position + 1)
        } else {
            parse.failProduction(label) from(position)
        }
        end
    }
}

// Closes a cycle of productions. The linker sets `target` once.
class indirection -> Matcher {
    var target: Matcher is writable

    method match(parse: Object) at(position: Number) -> Number { target.match(parse) at(position) }
    method skip(parse: Object) at(position: Number) -> Number { target.skip(parse) at(position) }
}
