// Draws an activation stack and the namespaces that it reaches, in Graphviz's DOT.
//
// Each namespace is a table under its handle. An arrow leaves each binding that holds another's
// handle; it is dashed for the links `super` and `superob`. A private name has a minus sign.

type Handle = interface {
    number -> Number
    referent -> Object
}

// `stack` has the active handles, from the top to the bottom.
method of(stack: Sequence⟦Handle⟧) -> String {
    def lines = list.withAll ["digraph namespaces \{", "    rankdir=LR", "    node [shape=plain]"]
    def cells = list.empty
    def arrows = list.empty
    stack.keysAndValuesDo { depth, handle ->
        cells.add "<td port=\"p{depth}\" colspan=\"2\">{handle}</td>"
        arrows.add "    stack:p{depth}:e -> n{handle.number}:title"
    }
    lines.add(table "stack" titled "stack" rows(cells))
    reachableFrom(stack).do { handle -> lines.add(tableOf(handle) addingArrowsTo(arrows)) }
    lines.addAll(arrows).add "\}".fold { text, line -> text ++ line ++ "\n" } startingWith ""
}

method reachableFrom(roots) is confidential {
    def seen = set(roots)
    def waiting = list(seen)
    while { waiting.isEmpty.not } do {
        def namespace = waiting.removeLast.referent
        namespace.names.do { name ->
            def value = namespace.at(name)
            if (Handle.matches(value) && { seen.contains(value).not }) then {
                seen.add(value)
                waiting.add(value)
            }
        }
    }
    list(seen).sortBy { a, b -> a.number - b.number }
}

method tableOf(handle) addingArrowsTo(arrows) is confidential {
    def namespace = handle.referent
    def cells = list.empty
    namespace.names.keysAndValuesDo { row, name ->
        def value = namespace.at(name)
        def mark = if (namespace.isPrivate(name)) then { "- " } else { "" }
        cells.add "<td>{mark}{escaped(name)}</td><td port=\"p{row}\">{escaped(value.asString)}</td>"
        if (Handle.matches(value) && { value ≠ handle }) then {
            def style = if (["super", "superob"].contains(name)) then { " [style=dashed]" } else { "" }
            arrows.add "    n{handle.number}:p{row}:e -> n{value.number}:title{style}"
        }
    }
    table "n{handle.number}" titled(if (namespace.isLocked) then { "{handle} (locked)" } else { handle }) rows(cells)
}

method table(node) titled(title) rows(cells) is confidential {
    def opening = ‹<table border="0" cellborder="1" cellspacing="0">›
    def heading = "<tr><td port=\"title\" colspan=\"2\" bgcolor=\"lightgrey\">{title}</td></tr>"
    def body = cells.fold { text, each -> text ++ "\n        <tr>{each}</tr>" } startingWith ""
    "    {node} [label=<{opening}\n        {heading}{body}\n    </table>>]"
}

method escaped(text) is confidential {
    text.replace "&" with "&amp;".replace "<" with "&lt;".replace ">" with "&gt;"
}
