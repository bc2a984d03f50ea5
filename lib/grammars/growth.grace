// The matchers of left recursion. A grammar that has none uses none of them.
//
// A production of a cycle is matched in rounds. In the first, coming back to it at the same position fails, so one
// of its other alternatives answers: that is the *seed*. In each later round, coming back gives the seed, and the
// longer match is the next seed. For `sum = (sum ~ plus ~ number) | number`:
//
//     1 + 2 + 3      round 1: 1      round 2: [1, +, 2]      round 3: [[1, +, 2], +, 3]      round 4 fails
//
// The rounds are a loop, so a long chain needs no more stack than a short one. In a later round every way to begin
// without the seed fails at once. So the seed's text is not parsed again, which would double the time for each level
// of brackets, and the alternatives may be written in any order.

import "grammars/matchers" as matchers

// The longest match so far of the production at `index` in its cycle.
class seedOf(index) at(start) is confidential {
    def owner: Number is public = index
    def position: Number is public = start
    var end: Number is public := start
    var result is public := done
}

// What one parse is doing in a cycle of `size` parsers. Positions only grow as matchers nest, so it is enough to know
// the innermost of each thing. Whoever changes one puts it back afterwards.
class progressAmong(size) is confidential {
    // By the index of each parser, from 1: where it is being matched, and where it is wanted as a right operand.
    def entries is public = primitive.newArray(size + 1, 0)
    def operands is public = primitive.newArray(size + 1, 0)

    // Where the answer of a parser depends on which others are being matched.
    var position: Number is public := 0
    var seed is public := seedOf 0 at 0
}

// Finds the progress of each parse in one cycle.
class cycleOf(size: Number) numbered(number: Number) {
    method progressOf(parse: Object) -> Object { parse.table(number) ifAbsent { progressAmong(size) } }
}

class growing(body: matchers.Matcher) at(index: Number) in(cycle: Object) -> matchers.Matcher {
    use matchers.deciding

    method match(parse: Object) at(position: Number) -> Number {
        def progress = cycle.progressOf(parse)
        def outerEntry = progress.entries.at(index)
        if (outerEntry == position) then { return answer(progress.seed) to(parse) at(position) }
        def outerPosition = progress.position
        progress.entries.at(index) put(position)
        progress.position := position
        var end := body.match(parse) at(position)
        if (end > 0) then { end := grow(parse) from(position) to(end) with(progress) }
        progress.entries.at(index) put(outerEntry)
        progress.position := outerPosition
        end
    }

    method answer(seed) to(parse) at(position) is confidential {
        if ((seed.owner ≠ index) || { seed.position ≠ position }) then { return 0 }
        parse.result := seed.result
        seed.end
    }

    method grow(parse) from(position) to(firstEnd) with(progress) is confidential {
        def outerSeed = progress.seed
        def seed = seedOf(index) at(position)
        progress.seed := seed
        var end := firstEnd
        do {
            seed.end := end
            seed.result := parse.result
            end := body.match(parse) at(position)
        } while { end > seed.end }
        progress.seed := outerSeed
        answer(seed) to(parse) at(position)
    }
}

// An alternative that does not lead back into the cycle. It makes seeds, and has no part in growing them.
class firstRoundOnly(body: matchers.Matcher) in(cycle: Object) -> matchers.Matcher {
    use matchers.deciding

    method match(parse: Object) at(position: Number) -> Number {
        if (cycle.progressOf(parse).seed.position == position) then { 0 } else { body.match(parse) at(position) }
    }
}

// What follows an optional recursion, such as `item` in `items = (items ~ comma).opt ~ item`. It does not go back
// over the seed's text.
class beyondSeed(body: matchers.Matcher) in(cycle: Object) -> matchers.Matcher {
    use matchers.deciding

    method match(parse: Object) at(position: Number) -> Number {
        def seed = cycle.progressOf(parse).seed
        if ((seed.position == position) && { seed.end > position }) then { 0 } else { body.match(parse) at(position) }
    }
}

// In `sum = (sum ~ plus ~ sum) | number` the second `sum` would take all the rest, and so associate to the right.
// It is therefore a `rightOperand`, which cannot be an `operation` itself.
class rightOperand(body: matchers.Matcher) of(index: Number) in(cycle: Object) -> matchers.Matcher {
    use matchers.deciding

    method match(parse: Object) at(position: Number) -> Number {
        def progress = cycle.progressOf(parse)
        def outerOperand = progress.operands.at(index)
        def outerPosition = progress.position
        progress.operands.at(index) put(position)
        progress.position := position
        def end = body.match(parse) at(position)
        progress.operands.at(index) put(outerOperand)
        progress.position := outerPosition
        end
    }
}

class operation(body: matchers.Matcher) of(index: Number) in(cycle: Object) -> matchers.Matcher {
    use matchers.deciding

    method match(parse: Object) at(position: Number) -> Number {
        if (cycle.progressOf(parse).operands.at(index) == position) then { 0 } else { body.match(parse) at(position) }
    }
}

// A packrat parser may remember only what a production answers when the cycle is entered afresh.
class afresh(memoised: matchers.Matcher) otherwise(plain: matchers.Matcher) in(cycle: Object) -> matchers.Matcher {
    use matchers.deciding

    method match(parse: Object) at(position: Number) -> Number {
        def isInside = cycle.progressOf(parse).position == position
        if (isInside) then { plain.match(parse) at(position) } else { memoised.match(parse) at(position) }
    }
}
