// A dialect whose checker prints each statement as a tree of kinds, and runs nothing.
dialect "none"
import "ast" as ast
import "standardBundle" as standardBundle
import "sys" as sys
use standardBundle.open

method outline(node) is confidential {
    if (node.kind == "comment") then { return "‹{node.value.replace "\n" with "|"}›" }
    if (node.children.isEmpty) then { return if (node.isImplicit) then { "implicit" } else { node.source } }
    node.children.fold { text, each -> "{text} {outline(each)}" } startingWith "({node.kind}" ++ ")"
}

def thisDialect is public = object {
    method parseChecker(module) {
        module.body.do { each -> print "{each.range} {outline(each)}" }
        module.accept(ast.pluggableVisitor { node ->
            if (node.children.anySatisfy { each -> each.parent ≠ node }) then { print "{node} has a stray child" }
            true
        })
        sys.exit 0
    }
}
