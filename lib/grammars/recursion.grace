// Finds the left recursion of a grammar, and refuses what no text could end.
//
// A parser *leads to* those that it may try before it has accepted any text. A *cycle* is a largest set of parsers that
// all lead to each other. Each parser is studied once, and keeps what was learnt as its `facts`.

def GrammarError: ExceptionKind is public = ProgrammingError.refine "GrammarError"

class newFacts is confidential {
    // It can succeed without accepting any text.
    var canBeEmpty: Boolean is public := false

    // Its cycle, which is empty if it is in none, and its index there.
    var cycle is public := noCycle
    var index: Number is public := 0

    // A parse may enter the cycle here, as at any production. Every way round passes through a production.
    var isEntrance: Boolean is public := false

    // If it is the `p ~ operator ~ p` of some `p`, or the sequence that ends that: the facts of `p`. Otherwise false.
    var operationOf is public := false
    var endsOperationOf is public := false

    method isInCycle -> Boolean { cycle.members.isEmpty.not }
    method sharesCycleWith(other: Object) -> Boolean { isInCycle && { cycle == other.cycle } }
}

class cycleOf(parsers) is confidential {
    use identityEquality

    def members: Collection is public = parsers
}

def noCycle = cycleOf []

// For a parser that is made while linking or parsing. No production refers to it, so it needs no study.
def plainFacts is public = newFacts

// Gives facts to `root`, and to each parser inside it that has none.
method study(root: Object) -> Done {
    if (root.isStudied) then { return done }
    def parsers = reachedFrom(root) by { each -> each.innerParsers.filter { inner -> inner.isStudied.not } }
    parsers.do { each -> each.facts := newFacts }
    findEmptiness(parsers)
    def cycles = searchForCycles
    parsers.do { each -> cycles.visit(each) }
    cycles.found.do { members -> adopt(members) }
    parsers.do { each -> each.isStudied := true }
}

// `root` and all that `step` reaches from it, each once, the nearest first.
method reachedFrom(root: Object) by(step: Function1) -> List {
    def reached = list.with(root)
    def seen = set.with(root)
    var next := 1
    while { next ≤ reached.size } do {
        step.apply(reached.at(next)).do { each ->
            if (seen.contains(each).not) then {
                seen.add(each)
                reached.add(each)
            }
        }
        next := next + 1
    }
    reached
}

// Each discovery may lead to others, around a cycle too, so this goes on until there is none.
method findEmptiness(parsers) is confidential {
    def innerFirst = parsers.reversed
    var hasChanged
    do {
        hasChanged := false
        innerFirst.do { each ->
            if (each.facts.canBeEmpty.not && { each.findEmptiness }) then {
                each.facts.canBeEmpty := true
                hasChanged := true
            }
        }
    } while { hasChanged }
}

// Tarjan's search for strongly connected components.
class searchForCycles is confidential {
    def found: List is public = list.empty

    // The parsers whose cycle is not complete yet, and for each that has been visited, its index among those.
    def open = list.empty
    def indices = dictionary.empty
    def closed = infinity

    // Answers the least index of an open parser that `parser` leads to.
    method visit(parser: Object) -> Number {
        if (parser.isStudied) then { return closed }
        if (indices.containsKey(parser)) then { return indices.at(parser) }
        open.add(parser)
        def index = open.size
        indices.at(parser) put(index)
        def least = parser.leadingParsers.fold { sofar, each -> min(sofar, visit(each)) } startingWith(closed)
        if (least < index) then { return least }
        def members = list.empty
        while { open.size ≥ index } do { members.addFirst(open.removeLast) }
        members.do { each -> indices.at(each) put(closed) }
        if (least == index) then { found.add(members) }
        closed
    }
}

method adopt(members) is confidential {
    def cycle = cycleOf(members)
    members.keysAndValuesDo { index, each ->
        each.facts.cycle := cycle
        each.facts.index := index
        each.facts.isEntrance := each.isProduction
    }
    if (members.anySatisfy { each -> each.isToken && { each.facts.sharesCycleWith(each.layout.facts) } }) then {
        refuse(members) because "white space and comments cannot begin with a token, which would skip them first"
    }
    if (members.anySatisfy { each -> each.canAvoidCycle }.not) then {
        refuse(members) because "it needs an alternative that begins in another way"
    }
    members.do { each ->
        triedLaterBy(each).do { inner ->
            if (inner.facts.sharesCycleWith(each.facts)) then { inner.facts.isEntrance := true }
        }
        if (each.isSequence) then { markIfOperation(each) }
    }
}

// The operands that `parser` may also try further on, as a token does after white space. There they come first.
method triedLaterBy(parser) is confidential {
    if (parser.isSequence) then { return [parser.innerParsers.last] }
    if (parser.wholeParsers.isEmpty) then { parser.innerParsers } else { [] }
}

// An operation is a whole alternative of the parser that it begins and ends with.
method markIfOperation(sequence') is confidential {
    def head = unwrapped(sequence'.parts.first.resolved)
    if (reachedFrom(head) by { each -> each.wholeParsers }.contains(sequence').not) then { return done }
    // A production may be used elsewhere too, where it ends no operation.
    def endings = reachedFrom(sequence') by { each ->
        def last = if (each.isSequence) then { [each.innerParsers.last] } else { each.wholeParsers }
        last.filter { inner -> inner.isProduction.not }
    }
    endings.do { each ->
        if (each.isSequence && { unwrapped(each.innerParsers.last) == head }) then {
            sequence'.facts.operationOf := head.facts
            each.facts.endsOperationOf := head.facts
        }
    }
}

// An heir's method wraps a production anew wherever that is used, so parsers are compared without their wrappers.
method unwrapped(parser) is confidential {
    reachedFrom(parser) by { each -> if (each.wholeParsers.size == 1) then { each.wholeParsers } else { [] } }.last
}

// `cycle` has parsers that lead back to the first of them.
method refuse(cycle: Collection) because(reason: String) -> None {
    def names = list.empty
    cycle.do { each -> if (each.isProduction && { names.contains(each.name).not }) then { names.add(each.name) } }
    if (names.isEmpty) then { names.add(cycle.first.asString) }
    def path = names.fold { text, name -> "{text}{name} -> " } startingWith ""
    GrammarError.raise "left recursion: {path}{names.first}; {reason}"
}
