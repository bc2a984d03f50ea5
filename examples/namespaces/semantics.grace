// The meaning of each phrase, as one equation for each production of the grammar.
//
// Parsing a phrase answers a block, and applying the block runs the phrase:
//   a command changes the heap;            an expression answers an integer or an entry handle;
//   a declaration answers its name;        a left-hand side answers an L-value;
//   a template takes the part that it is to extend, or nil, and answers the new entry handle.

import "grammar" as grammar
import "machine" as machine

// `observer` hears of the line of each command, with `starting(_)` and `finished(_)`.
class runningOn(m) observedBy(observer) {
    inherit grammar.syntax
        alias programSyntax = program
        alias commandsSyntax = commands
        alias commandSyntax = command
        alias whileSyntax = whileLoop
        alias conditionalSyntax = conditional
        alias blockSyntax = block
        alias assignmentSyntax = assignment
        alias callSyntax = call
        alias declarationsSyntax = declarations
        alias declarationSyntax = declaration
        alias variableSyntax = variable
        alias procedureSyntax = procedure
        alias classSyntax = classDeclaration
        alias classBodySyntax = classBody
        alias parametersSyntax = parameters
        alias argumentsSyntax = arguments
        alias expressionSyntax = expression
        alias numeralSyntax = numeral
        alias creationSyntax = creation
        alias lockingSyntax = locking
        alias parenthesisedSyntax = parenthesised
        alias currentObjectSyntax = currentObject
        alias readingSyntax = reading
        alias templateSyntax = template
        alias bodySyntax = body
        alias extensionSyntax = extension
        alias qualificationSyntax = qualification
        alias instantiationSyntax = instantiation
        alias lefthandsideSyntax = lefthandside
        alias startOfPathSyntax = startOfPath
        alias ownFieldSyntax = ownField
        alias inheritedFieldSyntax = inheritedField
        alias identifierSyntax = identifier

    // P ::= C, as the body of one object
    method program { programSyntax.wrapper { c -> { objectOf(c) over(machine.nil) } } }

    // C ::= C1 ; C2
    method commands { commandsSyntax.wrapper { items -> inTurn(items) } }

    method command {
        commandSyntax.wrapper { token ->
            def line = token.line
            def c = token.value
            {
                observer.starting(line)
                c.apply
                observer.finished(line)
            }
        }
    }

    // C ::= while E : C end
    method whileLoop { whileSyntax.wrapper { _, e, _, c, _ -> { while { holds(e) } do { c.apply } } } }

    // C ::= if E : C1 else C2 end
    method conditional {
        conditionalSyntax.wrapper { _, e, _, c, otherwise, _ ->
            { if (holds(e)) then { c.apply } else { otherwise.do { part -> part.second.apply } } }
        }
    }

    // C ::= begin D in C end
    method block { blockSyntax.wrapper { _, d, _, c, _ -> { qualifiedBy(d) do(c) } } }

    // C ::= L = E
    method assignment {
        assignmentSyntax.wrapper { l, _, e ->
            {
                def place = l.apply
                m.heap.at(place.key).at(place.value) put(e.apply)
            }
        }
    }

    // C ::= L ( E )
    method call { callSyntax.wrapper { l, es -> { m.enter "proc" at(l.apply) with(es.apply) do { c -> c.apply } } } }

    // D ::= D1 ; D2
    method declarations { declarationsSyntax.wrapper { items -> inTurn(items) } }

    // D ::= private D
    method declaration {
        declarationSyntax.wrapper { mark, d ->
            if (mark.isEmpty) then { d } else { { m.heap.at(m.top).markPrivate(d.apply) } }
        }
    }

    // D ::= var I = E
    method variable { variableSyntax.wrapper { _, i, _, e -> { m.declare(i) toBe(e.apply) } } }

    // D ::= proc I1 ( I2 ) : C end
    method procedure {
        procedureSyntax.wrapper { _, i, names, _, c, _ ->
            { m.declare(i) toBe(m.closure "proc" taking(names) running(c)) }
        }
    }

    // D ::= class I1 ( I2 ) private D : T
    method classDeclaration {
        classSyntax.wrapper { _, i, names, t -> { m.declare(i) toBe(m.closure "class" taking(names) running(t)) } }
    }

    method classBody {
        classBodySyntax.wrapper { hidden, _, t ->
            if (hidden.isEmpty) then { t } else { hiding(hidden.first.second) in(t) }
        }
    }

    method parameters {
        parametersSyntax.wrapper { given -> if (given.isEmpty) then { [] } else { given.first.second } }
    }

    method arguments { argumentsSyntax.wrapper { _, es, _ -> { list(es.map { e -> e.apply }) } } }

    // E ::= E1 + E2, and likewise for the other operators
    method expression {
        expressionSyntax.wrapper { e1, operator, e2 ->
            match (operator.text)
                case { "+" -> { integer(e1) + integer(e2) } }
                case { "-" -> { integer(e1) - integer(e2) } }
                case { "*" -> { integer(e1) * integer(e2) } }
                case { "<" -> { if (integer(e1) < integer(e2)) then { 1 } else { 0 } } }
                case { "==" -> { if (e1.apply == e2.apply) then { 1 } else { 0 } } }
        }
    }

    // E ::= N
    method numeral {
        numeralSyntax.wrapper { token ->
            def n = token.value.asNumber
            { n }
        }
    }

    // E ::= new T
    method creation { creationSyntax.wrapper { _, t -> { t.apply(machine.nil) } } }

    // E ::= ! E
    method locking {
        lockingSyntax.wrapper { _, e ->
            {
                def entry = m.asObject(e.apply)
                m.heap.at(entry).lock
                entry
            }
        }
    }

    // E ::= ( E )  |  this  |  L
    method parenthesised { parenthesisedSyntax.wrapper { _, e, _ -> e } }
    method currentObject { currentObjectSyntax.wrapper { _ -> { m.thisObject } } }
    method reading { readingSyntax.wrapper { l -> { m.fetch(l.apply) } } }

    // T ::= T1 + T2
    method template {
        templateSyntax.wrapper { ts -> { parent -> ts.fold { part, t -> t.apply(part) } startingWith(parent) } }
    }

    // T ::= { C }
    method body { bodySyntax.wrapper { _, c, _ -> { parent -> objectOf(c) over(parent) } } }

    // T ::= extends T with { C }
    method extension { extensionSyntax.wrapper { _, t1, _, t2 -> { parent -> t2.apply(t1.apply(parent)) } } }

    // T ::= private D in T
    method qualification { qualificationSyntax.wrapper { _, d, _, t -> hiding(d) in(t) } }

    // T ::= L ( E )
    method instantiation {
        instantiationSyntax.wrapper { l, es ->
            { parent -> m.enter "class" at(l.apply) with(es.apply) do { t -> t.apply(parent) } }
        }
    }

    // L ::= L . I
    method lefthandside {
        lefthandsideSyntax.wrapper { start, steps ->
            steps.fold { l, step -> { m.field(step.second) of(m.fetch(l.apply)) } } startingWith(start)
        }
    }

    // L ::= I  |  this . I  |  super . I
    method startOfPath {
        startOfPathSyntax.wrapper { l -> if (String.matches(l)) then { { m.variable(l) } } else { l } }
    }

    method ownField { ownFieldSyntax.wrapper { _, _, i -> { m.field(i) of(m.thisObject) } } }
    method inheritedField { inheritedFieldSyntax.wrapper { _, _, i -> { m.field(i) of(m.superobject) } } }
    method identifier { identifierSyntax.wrapper { token -> token.value } }

    method holds(e) is confidential { integer(e) ≠ 0 }
    method integer(e) is confidential { m.asInteger(e.apply) }
    method inTurn(items) is confidential { { items.do { item -> item.first.apply } } }

    method objectOf(c) over(parent) is confidential {
        m.inScope ["superob"::parent] within(m.top) do {
            m.declare "this" toBe(m.top)
            if (machine.nil ≠ parent) then { m.heap.at(parent).at "this" put(m.top) }
            c.apply
            m.top
        }
    }

    method qualifiedBy(d) do(action) is confidential {
        m.inScope [] within(m.top) do {
            d.apply
            m.heap.at(m.top).lock
            action.apply
        }
    }

    // The private scope belongs to the object, so `this` is bound there before it is locked.
    method hiding(d) in(t) is confidential {
        def declarationsWithThis = {
            m.declare "this" toBe(m.thisObject)
            d.apply
        }
        return { parent ->
            qualifiedBy(declarationsWithThis) do {
                def entry = t.apply(parent)
                m.declare "this" toBe(entry)
                entry
            }
        }
    }
}
