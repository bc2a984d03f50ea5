// For the checkers of dialects: visitors of a module's syntax tree, and places in its text.

import "ast/node" as node
import "ast/ranges" as ranges

type AstNode = node.AstNode
type Position = ranges.Position
type Range = ranges.Range

method line(lineNumber: Number) column(columnNumber: Number) -> Position {
    ranges.line(lineNumber) column(columnNumber)
}

method start(first: Position) end(last: Position) -> Range { ranges.start(first) end(last) }

// Each method answers whether to go on into the children of the node. An heir overrides those that concern it.
class baseVisitor -> Object {
    inherit pluggableVisitor { _ -> true }
}

// Each method asks `visitation`, until an heir overrides it.
class pluggableVisitor(visitation: Predicate1⟦AstNode⟧) -> Object {
    method visitModule(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitDialect(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitImport(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitObject(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitInherit(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitAlias(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitMethodDec(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitMethodSignature(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitSignaturePart(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitTypeParameters(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitDefDec(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitVarDec(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitTypeDec(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitInterfaceLiteral(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitTypeApplication(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitUnknown(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitSelfType(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitBlock(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitRequest(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitRequestWithoutArgs(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitOp(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitAssignment(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitReturn(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitIf(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitMatchCase(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitTryCatch(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitIdentifier(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitYourself(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitImplicit(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitSequence(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitString(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitNumeral(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitEllipsis(visited: AstNode) -> Boolean { visitation.apply(visited) }
    method visitComment(visited: AstNode) -> Boolean { visitation.apply(visited) }
}
