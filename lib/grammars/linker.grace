// Turns the graph of a grammar's parsers into a graph of matchers.
//
// Linking waits for the first parse, when every production has been initialised. Forward references
// vanish here, so a parse pays only for one indirection in each cycle of productions.

import "grammars/growth" as growth
import "grammars/matchers" as matchers
import "grammars/recursion" as recursion

// Numbers the tables that one root parser, and the parsers that its `bind` blocks answer, keep in a parse.
class counter is confidential {
    var count := 0

    method next -> Number {
        count := count + 1
        count
    }

    // A cycle may pass through `packrat`, so two linkers must agree on its number.
    once method cycleFor(cycle: Object) -> Object { growth.cycleOf(cycle.members.size) numbered(next) }
}

method matcherFor(root: Object) -> matchers.Matcher {
    recursion.study(root.resolved)
    plainLinker.link(root)
}

// A matcher for the inside of each token of `root`, for the report of a failure to try on the text that it found.
// That must not run the program's blocks, so a token that might is left out.
method tokensOf(root: Object) -> Sequence⟦matchers.Matcher⟧ {
    def allInside = { parser -> recursion.reachedFrom(parser) by { each -> each.innerParsers } }
    def tokens = allInside.apply(root.resolved).filter { each -> each.isToken }
    def harmless = tokens.map { each -> each.innerParsers.last }.filter { body ->
        allInside.apply(body).allSatisfy { each -> each.skipsWithoutBlocks && each.facts.isInCycle.not }
    }
    plainLinker.linkAll(harmless)
}

method plainLinker is confidential { linkerMemoising false numbering(counter) over(dictionary.empty) }

// `earlier` has matchers that a longer-lived linker has made.
class linkerMemoising(isMemoising) numbering(tables) over(earlier) is confidential {
    def linked = dictionary.empty
    def cycles = dictionary.empty
    def underWay = set.empty

    method link(parser: Object) -> matchers.Matcher { link(parser) named "" }

    // A parser that is no production takes `enclosingName`, that of the production which wraps it.
    method link(reference: Object) named(enclosingName: String) -> matchers.Matcher {
        def parser = reference.resolved
        if (earlier.containsKey(parser)) then { return earlier.at(parser) }
        if (linked.containsKey(parser)) then { return linked.at(parser) }
        if (underWay.contains(parser)) then {
            if (cycles.containsKey(parser).not) then { cycles.at(parser) put(matchers.indirection) }
            return cycles.at(parser)
        }
        underWay.add(parser)
        // A block of `bind` may answer a production that the root does not mention.
        if (parser.isProduction) then { recursion.study(parser) }
        def name = if (parser.isProduction) then { parser.name } else { enclosingName }
        var matcher := withGrowth(parser.matcherNamed(name) using(self)) given(parser.facts)
        if (isMemoising && { parser.isProduction } && { parser.characterSet.isEmpty }) then {
            matcher := withMemo(matcher) expecting(parser.productionLabel(name)) given(parser.facts)
        }
        if (cycles.containsKey(parser)) then { cycles.at(parser).target := matcher }
        linked.at(parser) put(matcher)
        matcher
    }

    method withGrowth(plain) given(facts) is confidential {
        var matcher := plain
        if (false ≠ facts.operationOf) then {
            matcher := growth.operation(matcher) of(facts.operationOf.index) in(cycleOf(facts))
        }
        if (facts.isEntrance) then { growth.growing(matcher) at(facts.index) in(cycleOf(facts)) } else { matcher }
    }

    method withMemo(plain) expecting(label) given(facts) is confidential {
        def memoised = matchers.memoising(plain) numbered(tables.next) expecting(label)
        if (facts.isInCycle) then { growth.afresh(memoised) otherwise(plain) in(cycleOf(facts)) } else { memoised }
    }

    method cycleOf(facts) is confidential { tables.cycleFor(facts.cycle) }

    method linkAll(parsers: Collection) -> Sequence⟦matchers.Matcher⟧ {
        sequence(parsers.map { each -> link(each) })
    }

    method linkChoices(choices: Collection) of(whole: Object) -> Sequence⟦matchers.Matcher⟧ {
        sequence(choices.map { each ->
            if (leaves(whole) by(each)) then {
                growth.firstRoundOnly(link(each)) in(cycleOf(whole.facts))
            } else {
                link(each)
            }
        })
    }

    method linkParts(parts: List) of(whole: Object) -> Sequence⟦matchers.Matcher⟧ {
        def head = whole.facts.endsOperationOf
        if (whole.facts.isInCycle.not && { false == head }) then { return linkAll(parts) }
        def all = list(linkAll(parts))
        def firstWithText = (1..parts.size).find { i -> parts.at(i).resolved.facts.canBeEmpty.not } ifNone { 0 }
        if ((firstWithText > 0) && { leaves(whole) by(parts.at(firstWithText)) }) then {
            all.at(firstWithText) put(growth.beyondSeed(all.at(firstWithText)) in(cycleOf(whole.facts)))
        }
        if (false ≠ head) then { all.at(all.size) put(growth.rightOperand(all.last) of(head.index) in(cycleOf(head))) }
        sequence(all)
    }

    // Whether `whole` is in a cycle that `inner` is not in.
    method leaves(whole) by(inner) is confidential {
        whole.facts.isInCycle && { whole.facts.sharesCycleWith(inner.resolved.facts).not }
    }

    method memoising -> Object {
        if (isMemoising) then { self } else { linkerMemoising true numbering(tables) over(dictionary.empty) }
    }

    // For a parser that is made during a parse: its productions are kept, and the rest is forgotten.
    method linkTransient(parser: Object) -> matchers.Matcher {
        parser.nearestProductionsDo { each -> link(each) }
        linkerMemoising(isMemoising) numbering(tables) over(linked).link(parser)
    }
}
