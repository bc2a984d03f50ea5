// What every node of a syntax tree can do. A node holds only its number, and asks its tree for the rest.

import "ast/ranges" as ranges

type AstNode = ranges.Range & interface {
    kind -> String
    accept(visitor: Object) -> Done
    line -> Number
    column -> Number
    source -> String
    parent -> AstNode | Boolean
    children -> Sequence⟦AstNode⟧
}

// `tree` answers `attribute(_)of(_)` and `nodeNumbered(_)`. Each kind of node supplies `showTo(_)`.
class numbered(number: Number) in(tree: Object) -> AstNode {
    use identityEquality

    method showTo(visitor: Object) -> Boolean is confidential, required

    method accept(visitor: Object) -> Done {
        if (false ≠ showTo(visitor)) then { children.do { each -> each.accept(visitor) } }
    }

    once method kind -> String { datum "kind" }
    method source -> String { datum "source" }
    method parent -> AstNode | Boolean { child "parent" }
    once method children -> Sequence⟦AstNode⟧ { all "children" }
    method comments -> AstNode | Boolean { child "comments" }

    once method range -> ranges.Range {
        def place = datum "place"
        ranges.start(ranges.line(place.first) column(place.second)) end(ranges.line(place.third) column(place.fourth))
    }

    method start -> ranges.Position { range.start }
    method end -> ranges.Position { range.end }
    method line -> Number { start.line }
    method column -> Number { start.column }

    // A kind of node that has a name overrides this.
    method nameString -> String { source }

    method isModule -> Boolean { kind == "module" }
    method isObject -> Boolean { kind == "object" }
    method isMethod -> Boolean { kind == "method" }
    method isClass -> Boolean { datum "isClass" }
    method isTrait -> Boolean { datum "isTrait" }
    method isFieldDec -> Boolean { (kind == "defdec") || (kind == "vardec") }
    method isTypeDec -> Boolean { kind == "typedec" }
    method isInherits -> Boolean { kind == "inherit" }
    method isBlock -> Boolean { kind == "block" }
    method isIdentifier -> Boolean { kind == "identifier" }
    method isCall -> Boolean { (kind == "call") || isMember || (kind == "op") }
    method isMember -> Boolean { kind == "member" }
    method isBind -> Boolean { kind == "bind" }
    method isReturn -> Boolean { kind == "return" }
    method isImplicit -> Boolean { kind == "implicit" }
    method isSelf -> Boolean { 0 == datum "numberOfLevels" }
    method isOuter -> Boolean { (kind == "yourself") && isSelf.not }
    method isUnknown -> Boolean { kind == "unknown" }
    method isComment -> Boolean { kind == "comment" }

    method toGrace(_: Number) -> String { source }
    method asString -> String { "the {kind} at {start}" }

    // Each of these reads an attribute. Whatever is absent is `false`, or else an empty sequence.
    method datum(name: String) -> Unknown is confidential { tree.attribute(name) of(number) }

    method child(name: String) -> Unknown is confidential {
        def found = datum(name)
        if (false == found) then { false } else { tree.nodeNumbered(found) }
    }

    method all(name: String) -> Sequence⟦AstNode⟧ is confidential {
        def found = datum(name)
        if (false == found) then { [] } else { sequence(found.map { each -> tree.nodeNumbered(each) }) }
    }
}
