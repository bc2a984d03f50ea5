// Turns the graph of a grammar's parsers into a graph of matchers, and refuses left recursion.
//
// Linking waits for the first parse, when every production has been initialised. Forward references
// vanish here, so a parse pays only for one indirection in each cycle of productions.

import "grammars/matchers" as matchers

def GrammarError: ExceptionKind is public = ProgrammingError.refine "GrammarError"

// Numbers the memo tables of one root parser, and of the parsers that its `bind` blocks answer.
class counter is confidential {
    var count := 0

    method next -> Number {
        count := count + 1
        count
    }
}

method matcherFor(root: Object) -> matchers.Matcher {
    linkerMemoising false numbering(counter) over(dictionary.empty).link(root)
}

// `earlier` has matchers that a longer-lived linker has made.
class linkerMemoising(isMemoising) numbering(tables) over(earlier) is confidential {
    def linked = dictionary.empty
    def cycles = dictionary.empty
    def underWay = set.empty

    method link(parser: Object) -> matchers.Matcher { link(parser) named "" }

    // A parser that is no production takes `enclosingName`, that of the production which wraps it.
    method link(reference: Object) named(enclosingName: String) -> matchers.Matcher {
        reference.canBeEmptyAfter(list.empty)
        def parser = reference.resolved
        if (earlier.containsKey(parser)) then { return earlier.at(parser) }
        if (linked.containsKey(parser)) then { return linked.at(parser) }
        if (underWay.contains(parser)) then {
            if (cycles.containsKey(parser).not) then { cycles.at(parser) put(matchers.indirection) }
            return cycles.at(parser)
        }
        underWay.add(parser)
        def name = if (parser.isProduction) then { parser.name } else { enclosingName }
        var matcher := parser.matcherNamed(name) using(self)
        if (isMemoising && { parser.isProduction } && { parser.characterSet.isEmpty }) then {
            matcher := matchers.memoising(matcher) numbered(tables.next) expecting(parser.productionLabel(name))
        }
        if (cycles.containsKey(parser)) then { cycles.at(parser).target := matcher }
        linked.at(parser) put(matcher)
        matcher
    }

    method linkAll(parsers: Collection) -> Sequence⟦matchers.Matcher⟧ {
        sequence(parsers.map { each -> link(each) })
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

// `cycle` has the parsers that lead back to the first of them before any text is accepted.
method refuseLeftRecursion(cycle: List) -> None {
    def names = list.empty
    cycle.do { each -> if (each.isProduction && { names.contains(each.name).not }) then { names.add(each.name) } }
    if (names.isEmpty) then { names.add(cycle.first.asString) }
    def path = names.fold { text, name -> "{text}{name} -> " } startingWith ""
    GrammarError.raise("left recursion: {path}{names.first}; " ++
        "use star, separatedBy(_) or binaryOperators(_)on(_) instead")
}
