// The combinators. A parser only describes a language; the linker makes the matcher that parses it.
//
// Until a grammar is initialised its parsers may be forward references, so a combinator never looks
// inside its operands. Whatever depends on them, such as whether `a ~ b ~ c` has three items or a
// production and one more, is decided in `matcherNamed(_)using(_)`.

import "mirror" as mirror
import "grammars/linker" as linker
import "grammars/matchers" as matchers
import "grammars/recursion" as recursion
import "grammars/report" as report
import "grammars/state" as state

type Parser = interface {
    parse(text: String) -> Unknown
    accepts(text: String) -> Boolean
    name -> String
    ~(next: Parser) -> Parser
    |(alternative: Parser) -> Parser
    star -> Parser
    plus -> Parser
    opt -> Parser
    orElse(default: Unknown) -> Parser
    separatedBy(separator: Parser) -> Parser
    starSeparatedBy(separator: Parser) -> Parser
    ahead -> Parser
    not -> Parser
    followedBy(next: Parser) -> Parser
    notFollowedBy(next: Parser) -> Parser
    text -> Parser
    wrapper(action: Object) -> Parser
    satisfying(condition: Predicate1) -> Parser
    bind(continuation: Function1⟦Unknown, Parser⟧) -> Parser
    packrat -> Parser
}

// Binds each field of a new grammar to a forward reference. `gap` answers what may lie between tokens.
method bindProductionsOf(grammar: Object) skipping(gap: Function0⟦Parser⟧) -> Productions {
    def productions = productionsOf(grammar) skipping(gap)
    productions.fields.do { field -> field.bindEarly(forwardReference(field) in(productions)) }
    productions
}

type Productions = interface {
    nameAll -> Done
    layout -> Parser
}

// What the parsers of one grammar share.
class productionsOf(grammar) skipping(gap) is confidential {
    def fields: Sequence is public = mirror.reflect(grammar).uninitialisedDefs
    var areNamed := false

    // A parser in several fields takes the name of the first.
    method nameAll -> Done {
        if (areNamed) then { return done }
        areNamed := true
        fields.do { field ->
            if (Parser.matches(field.value)) then { areNamed := field.value.storedIn(field) && areNamed }
        }
    }

    once method layout -> Parser { gap.apply.star }
}

// The combinators of every parser, and the defaults of what the linker asks of it.
class parserIn(productions) from(operands) is confidential {
    use identityEquality

    var givenName := ""

    // What the module `recursion` has learnt of it.
    var facts is public := recursion.plainFacts
    var isStudied: Boolean is public := false

    // Answers the result for the whole text, or raises ParseError.
    method parse(source: String) -> Unknown { state.parseOf(source).runToEnd(matcher) knowing { tokenMatchers } }

    method accepts(source: String) -> Boolean {
        try { state.parseOf(source).runToEnd(matcher) knowing { [] } } catch { _: report.ParseError -> return false }
        true
    }

    method name -> String {
        productions.nameAll
        givenName
    }

    method asString -> String { if (name.isEmpty) then { "a parser" } else { name } }

    method ~(next: Parser) -> Parser { sequenceOf(self, checked(next)) }
    method |(alternative: Parser) -> Parser { choiceOf(self, checked(alternative)) }
    method star -> Parser { repetitionOf(self) separatedBy [] mayBeEmpty true }
    method plus -> Parser { repetitionOf(self) separatedBy [] mayBeEmpty false }

    // A sequence of the one result, or of none.
    method opt -> Parser { transform(self) with { result -> [result] }.orElse [] }

    method orElse(default: Unknown) -> Parser {
        lookalike(self) canBeEmpty true matching { body -> matchers.optional(body) otherwise(default) }
    }

    // One or more, and zero or more. The result leaves the separators out.
    method separatedBy(separator: Parser) -> Parser {
        repetitionOf(self) separatedBy [checked(separator)] mayBeEmpty false
    }

    method starSeparatedBy(separator: Parser) -> Parser {
        repetitionOf(self) separatedBy [checked(separator)] mayBeEmpty true
    }

    // These two look ahead, and accept no text.
    method ahead -> Parser { lookalike(self) canBeEmpty true matching { body -> matchers.ahead(body) } }

    method not -> Parser {
        lookalike(self) canBeEmpty true matching { body ->
            def words = if (phrase.isEmpty) then { "" } else { "anything but {phrase}" }
            matchers.notAhead(body) expecting(terminalLabel(words))
        }
    }

    method followedBy(next: Parser) -> Parser { guarded(self) by(checked(next).ahead) }
    method notFollowedBy(next: Parser) -> Parser { guarded(self) by(checked(next).not) }

    // The accepted text. No result is built for the parts, so their wrappers need not run.
    method text -> Parser { lookalike(self) canBeEmpty false matching { body -> matchers.textOf(body) } }

    method wrapper(action: Object) -> Parser {
        if (primitive.blockArity(action) < 0) then {
            recursion.GrammarError.raise "a wrapper must be a block, not {action.asDebugString}"
        }
        wrapperOf(self) with(action)
    }

    method satisfying(condition: Predicate1) -> Parser { filterOf(self) by(condition) }

    // Goes on with the parser that `continuation` answers for this one's result, and has its result.
    method bind(continuation: Function1⟦Unknown, Parser⟧) -> Parser { bindingOf(self) to(continuation) }

    // The same parser, but one that tries each production at most once at each position.
    method packrat -> Parser { packratOf(self) }

    once method matcher is confidential { linker.matcherFor(self) }
    once method tokenMatchers is confidential { linker.tokensOf(self) }

    // The rest is for the linker and for other parsers.

    method owner -> Productions { productions }
    method resolved -> Parser { self }

    // What it refers to, if it is a forward reference.
    method targets -> Sequence⟦Parser⟧ { [] }

    method isProduction -> Boolean { name.isEmpty.not }

    // Answers whether the field has its final value.
    method storedIn(field: Object) -> Boolean {
        if (givenName.isEmpty) then { givenName := field.name }
        true
    }

    // How a report can name this parser, or "" if it can only name the parts.
    method phrase -> String { name }

    method productionLabel(ownName: String) -> Object {
        if (ownName.isEmpty) then { state.nothing } else { state.expectation [ownName] isProduction true }
    }

    // If it is just a choice among characters: a sequence of their bounds and their phrases. Otherwise [].
    method characterSet -> Sequence { [] }

    method addItemsTo(items: List⟦Parser⟧) -> List⟦Parser⟧ { items.add(self) }
    method addChoicesTo(choices: List⟦Parser⟧) -> List⟦Parser⟧ { choices.add(self) }

    method spreading(action: Object) for(ownName: String) -> Parser {
        transform(self) with(spread(action) for(ownName))
    }

    method nearestProductionsDo(action: Procedure1⟦Parser⟧) -> Done {
        if (isProduction) then { action.apply(self) } else { operands.do { each -> each.nearestProductionsDo(action) } }
    }

    method isToken -> Boolean { false }
    method isSequence -> Boolean { false }

    // Whether its own matcher can `skip` without running a block of the program.
    method skipsWithoutBlocks -> Boolean { true }

    // Its operands, in the order in which it tries them.
    once method innerParsers -> Sequence⟦Parser⟧ { sequence(operands.map { each -> each.resolved }) }

    // Those that it may try before it has accepted any text.
    method leadingParsers -> Collection⟦Parser⟧ {
        def leading = list.empty
        innerParsers.do { each ->
            leading.add(each)
            if (each.facts.canBeEmpty.not) then { return leading }
        }
        leading
    }

    // Those that may accept all its text, in its place.
    method wholeParsers -> Sequence⟦Parser⟧ { [] }

    // Whether it can succeed without accepting any text, by what is known of its operands so far.
    method findEmptiness -> Boolean { innerParsers.allSatisfy { each -> each.facts.canBeEmpty } }

    // Whether it can succeed although the rest of its cycle fails.
    method canAvoidCycle -> Boolean { false }
}

method checked(operand) is confidential {
    if (Parser.matches(operand).not) then { recursion.GrammarError.raise "{operand.asDebugString} is not a parser" }
    operand
}

method terminalLabel(words) is confidential {
    if (words.isEmpty) then { state.nothing } else { state.expectation [words] isProduction false }
}

class forwardReference(field) in(productions) is confidential {
    inherit parserIn(productions) from []

    method name -> String { field.name }
    method storedIn(holder: Object) -> Boolean { mirror.isTheSame(holder, field).not }
    method phrase -> String { resolved.phrase }

    method resolved -> Parser {
        productions.nameAll
        def target = targets.first
        if (target.targets.isEmpty) then { return target }
        def chain = recursion.reachedFrom(self) by { each -> each.targets }
        if (chain.last.targets.isEmpty.not) then {
            recursion.GrammarError.raise "the production {name} has no definition yet, or is defined only by itself"
        }
        chain.last
    }

    method targets -> Sequence⟦Parser⟧ {
        if (Parser.matches(field.value).not) then {
            recursion.GrammarError.raise "{name} is used before it is initialised, but is not a parser"
        }
        [field.value]
    }
}

class characters(bounds: Collection) labelled(phrases: Collection) in(productions: Productions) -> Parser {
    inherit parserIn(productions) from []

    method phrase -> String { if (isProduction || { phrases.size ≠ 1 }) then { name } else { phrases.first } }
    method characterSet -> Sequence { [bounds, if (isProduction) then { [name] } else { phrases }] }
    method findEmptiness -> Boolean { false }

    method matcherNamed(ownName: String) using(links: Object) -> matchers.Matcher {
        matcherOf(characterSet) named(ownName)
    }
}

method matcherOf(members) named(ownName) is confidential {
    def words = if (ownName.isEmpty) then { members.second } else { [ownName] }
    matchers.characters(list(members.first)) expecting(state.expectation(words) isProduction false)
}

class literal(wanted: String) in(productions: Productions) -> Parser {
    inherit parserIn(productions) from []

    method phrase -> String { if (isProduction) then { name } else { wanted.asDebugString } }
    method findEmptiness -> Boolean { wanted.isEmpty }

    method matcherNamed(ownName: String) using(links: Object) -> matchers.Matcher {
        matchers.literal(wanted) expecting(terminalLabel(if (ownName.isEmpty) then { phrase } else { ownName }))
    }
}

class endOfInputIn(productions: Productions) -> Parser {
    inherit parserIn(productions) from []

    method matcherNamed(ownName: String) using(links: Object) -> matchers.Matcher { matchers.endOfText }
}

class token(body: Parser) in(productions: Productions) -> Parser {
    inherit around(checked(body)) in(productions)

    method matcherNamed(ownName: String) using(links: Object) -> matchers.Matcher {
        def label = terminalLabel(if (ownName.isEmpty) then { body.phrase } else { ownName })
        matchers.token(links.link(body)) after(links.link(layout)) expecting(label)
    }

    method isToken -> Boolean { true }
    method layout -> Parser { productions.layout }
    method innerParsers -> Sequence⟦Parser⟧ { [layout, body.resolved] }
    method wholeParsers -> Sequence⟦Parser⟧ { [] }
}

class sequenceOf(left, right) is confidential {
    inherit parserIn(left.owner) from [left, right]

    // A production is one item, even if it is a sequence itself.
    method addItemsTo(items: List⟦Parser⟧) -> List⟦Parser⟧ {
        if (isProduction) then { items.add(self) } else { items.addAll(parts) }
    }

    method isSequence -> Boolean { true }
    method parts -> List⟦Parser⟧ { left.addItemsTo(list.empty).add(right) }

    method spreading(action: Object) for(ownName: String) -> Parser {
        def arity = primitive.blockArity(action)
        if ((arity > 1) && { arity ≠ parts.size }) then { refuseWrapper(action) of(ownName) for "{parts.size} items" }
        transform(self) with(spread(action) for(ownName))
    }

    method matcherNamed(ownName: String) using(links: Object) -> matchers.Matcher {
        matchers.inOrder(links.linkParts(parts) of(self)) expecting(productionLabel(ownName))
    }
}

class choiceOf(left, right) is confidential {
    inherit parserIn(left.owner) from [left, right]

    method addChoicesTo(choices: List⟦Parser⟧) -> List⟦Parser⟧ {
        if (isProduction) then { choices.add(self) } else { right.addChoicesTo(left.addChoicesTo(choices)) }
    }

    once method characterSet -> Sequence {
        def first = if (facts.isInCycle) then { [] } else { left.resolved.characterSet }
        def second = if (first.isEmpty) then { [] } else { right.resolved.characterSet }
        if (second.isEmpty) then {
            []
        } else {
            def phrases = if (isProduction) then { [name] } else { list(first.second).addAll(second.second) }
            [list(first.first).addAll(second.first), phrases]
        }
    }

    method leadingParsers -> Collection⟦Parser⟧ { innerParsers }
    method wholeParsers -> Sequence⟦Parser⟧ { innerParsers }
    method findEmptiness -> Boolean { innerParsers.anySatisfy { each -> each.facts.canBeEmpty } }
    method canAvoidCycle -> Boolean { innerParsers.anySatisfy { each -> facts.sharesCycleWith(each.facts).not } }

    method matcherNamed(ownName: String) using(links: Object) -> matchers.Matcher {
        if (characterSet.isEmpty.not) then { return matcherOf(characterSet) named(ownName) }
        def choices = right.addChoicesTo(left.addChoicesTo(list.empty))
        matchers.firstOf(links.linkChoices(choices) of(self)) expecting(productionLabel(ownName))
    }
}

// `separators` has one parser or none.
class repetitionOf(item) separatedBy(separators) mayBeEmpty(isOptional) is confidential {
    inherit parserIn(item.owner) from([item] ++ separators)

    method findEmptiness -> Boolean { isOptional || item.resolved.facts.canBeEmpty }
    method canAvoidCycle -> Boolean { isOptional || facts.sharesCycleWith(item.resolved.facts).not }

    method matcherNamed(ownName: String) using(links: Object) -> matchers.Matcher {
        def first = links.link(item)
        def label = productionLabel(ownName)
        if (separators.isEmpty && { item.resolved.characterSet.isEmpty.not }) then {
            return matchers.run(first) mayBeEmpty(isOptional) expecting(label)
        }
        def next = separators.fold { body, each -> matchers.after(links.link(each)) keeping(body) } startingWith(first)
        matchers.repetition(first) then(next) mayBeEmpty(isOptional) expecting(label)
    }
}

// A parser with one operand, by whose phrase it goes.
class around(body) in(productions) is confidential {
    inherit parserIn(productions) from [body]

    method phrase -> String { if (isProduction) then { name } else { body.phrase } }
    method wholeParsers -> Sequence⟦Parser⟧ { innerParsers }
}

// `build` takes the matcher of `body`.
class lookalike(body) canBeEmpty(isAlwaysPossible) matching(build) is confidential {
    inherit around(body) in(body.owner)

    method wholeParsers -> Sequence⟦Parser⟧ { if (isAlwaysPossible) then { [] } else { innerParsers } }
    method findEmptiness -> Boolean { isAlwaysPossible || body.resolved.facts.canBeEmpty }
    method canAvoidCycle -> Boolean { isAlwaysPossible }

    method matcherNamed(ownName: String) using(links: Object) -> matchers.Matcher {
        build.apply(links.link(body) named(ownName))
    }
}

method transform(body) with(action) is confidential {
    lookalike(body) canBeEmpty false matching { inner -> matchers.transforming(inner) with(action) }
}

method asOneItem(body) is confidential { lookalike(body) canBeEmpty false matching { inner -> inner } }

class filterOf(body) by(condition) is confidential {
    inherit around(body) in(body.owner)

    method skipsWithoutBlocks -> Boolean { false }

    method matcherNamed(ownName: String) using(links: Object) -> matchers.Matcher {
        def label = terminalLabel(if (ownName.isEmpty) then { body.phrase } else { ownName })
        matchers.filtering(links.link(body) named(ownName)) with(condition) from(startUsing(links)) expecting(label)
    }

    // If the body begins with a token, it starts after the white space.
    method startUsing(links) is confidential {
        recursion.study(body.resolved)
        def leading = recursion.reachedFrom(body.resolved) by { each -> each.leadingParsers }
        def first = leading.find { each -> each.isToken } ifNone { return { _, position -> position } }
        def layout = links.link(first.layout)
        return { current, position -> current.skip(layout) from(position) }
    }
}

class guarded(body) by(guard) is confidential {
    inherit parserIn(body.owner) from [body, guard]

    method phrase -> String { if (isProduction) then { name } else { body.phrase } }

    method matcherNamed(ownName: String) using(links: Object) -> matchers.Matcher {
        matchers.before(links.link(guard)) keeping(links.link(body) named(ownName))
    }
}

class wrapperOf(body) with(action) is confidential {
    inherit around(body) in(body.owner)

    method asString -> String { if (isProduction) then { name } else { body.asString } }

    method matcherNamed(ownName: String) using(links: Object) -> matchers.Matcher {
        def title = if (ownName.isEmpty) then { body.asString } else { ownName }
        links.link(body.resolved.spreading(action) for(title)) named(ownName)
    }
}

// A block of one parameter that gives `action` the result, or else each of its items.
method spread(action) for(title) is confidential {
    def arity = primitive.blockArity(action)
    if (arity == 0) then { return { _ -> action.apply } }
    if (arity == 1) then { return action }
    def selector = "apply(_" ++ (",_" * (arity - 1)) ++ ")"
    return { items ->
        if (primitive.isSequence(items).not || { items.size ≠ arity }) then {
            refuseWrapper(action) of(title) for "the result {items.asDebugString}"
        }
        if (arity == 2) then {
            action.apply(items.at 1, items.at 2)
        } elseif { arity == 3 } then {
            action.apply(items.at 1, items.at 2, items.at 3)
        } else {
            primitive.perform(action, selector, items, false)
        }
    }
}

method refuseWrapper(action) of(title) for(given) is confidential {
    recursion.GrammarError.raise "the wrapper of {title} has {primitive.blockArity(action)} parameters for {given}"
}

class bindingOf(body) to(continuation) is confidential {
    inherit around(body) in(body.owner)

    method wholeParsers -> Sequence⟦Parser⟧ { [] }
    method skipsWithoutBlocks -> Boolean { false }

    method matcherNamed(ownName: String) using(links: Object) -> matchers.Matcher {
        def follower = { result -> links.linkTransient(checked(continuation.apply(result))) }
        matchers.continuing(links.link(body)) to(follower) whenLooping {
            recursion.refuse [self] because "it cannot pass through the parser that a block of bind(_) answers"
        }
    }
}

class packratOf(body) is confidential {
    inherit around(body) in(body.owner)

    method skipsWithoutBlocks -> Boolean { false }

    method matcherNamed(ownName: String) using(links: Object) -> matchers.Matcher {
        links.memoising.link(body) named(ownName)
    }
}

// Each level binds its operators' parser to whether they associate to the right.
class operatorTable(levels: List⟦Binding⟧) on(operand: Parser) combining(combine: Function3) -> Parser {
    inherit parserIn(checked(operand).owner) from([operand] ++ list(levels.map { level -> level.key }))

    method findEmptiness -> Boolean { operand.resolved.facts.canBeEmpty }

    // A wrapper with three parameters is for each operation, not just for the outermost.
    method spreading(action: Object) for(ownName: String) -> Parser {
        if (primitive.blockArity(action) ≠ 3) then { return transform(self) with(spread(action) for(ownName)) }
        def table = operatorTable(levels) on(operand) combining(action)
        if (isProduction) then { table.storedIn(self) }
        // It takes this one's place, in a cycle too.
        table.facts := facts
        table.isStudied := true
        table
    }

    method matcherNamed(ownName: String) using(links: Object) -> matchers.Matcher {
        def chain = levels.reversed.fold { tighter, level ->
            def operations = asOneItem(tighter) ~ (asOneItem(level.key) ~ tighter).star
            operations.wrapper { first, rest ->
                if (level.value) then { foldRight(first, rest) } else { foldLeft(first, rest) }
            }
        } startingWith(operand)
        links.link(chain) named(ownName)
    }

    method foldLeft(first, rest) is confidential {
        rest.fold { left, pair -> combine.apply(left, pair.first, pair.last) } startingWith(first)
    }

    method foldRight(first, rest) is confidential {
        var right := if (rest.isEmpty) then { first } else { rest.last.last }
        for (rest.size.downTo 1) do { index ->
            def left = if (index == 1) then { first } else { rest.at(index - 1).last }
            right := combine.apply(left, rest.at(index).first, right)
        }
        right
    }
}
