// A visitor that replaces each child by the result of its visit, and the constant folder.

import "ast" as ast
import "visitor" as visitors

class rewriter {
    use visitors.visitor

    method rewriteAll(nodes) { nodes.map { each -> visit(each) } >> list }
    method visitNode(node) {
        visitChildren(node)
        node
    }
    method visitUnary(node) {
        node.operand := visit(node.operand)
        node
    }
    method visitBinary(node) {
        node.left := visit(node.left)
        node.right := visit(node.right)
        node
    }
    method visitArrayLiteral(node) {
        node.elements := rewriteAll(node.elements)
        node
    }
    method visitFieldValue(node) {
        node.initial := visit(node.initial)
        node
    }
    method visitConditional(node) {
        node.condition := visit(node.condition)
        node.consequent := visit(node.consequent)
        node.alternative := visit(node.alternative)
        node
    }
    method visitCall(node) {
        node.callee := visit(node.callee)
        node.actuals := rewriteAll(node.actuals)
        node
    }
    method visitSubscript(node) {
        node.subject := visit(node.subject)
        node.index := visit(node.index)
        node
    }
    method visitSelection(node) {
        node.subject := visit(node.subject)
        node
    }
    method visitCompound(node) {
        node.statements := rewriteAll(node.statements)
        node
    }
    method visitAssignment(node) {
        node.target := visit(node.target)
        node.source := visit(node.source)
        node
    }
    method visitIncrement(node) {
        node.target := visit(node.target)
        node.source := visit(node.source)
        node
    }
    method visitEvaluation(node) {
        node.subject := visit(node.subject)
        node
    }
    method visitPrintStatement(node) {
        node.actuals := rewriteAll(node.actuals)
        node
    }
    method visitAssertion(node) {
        node.condition := visit(node.condition)
        node
    }
    method visitIfStatement(node) {
        node.condition := visit(node.condition)
        node.consequent := visit(node.consequent)
        node.alternative := visit(node.alternative)
        node
    }
    method visitLoop(node) {
        node.condition := visit(node.condition)
        node.body := visit(node.body)
        node
    }
    method visitRangeLoop(node) {
        node.low := visit(node.low)
        node.high := visit(node.high)
        node.body := visit(node.body)
        node
    }
    method visitEachLoop(node) {
        node.subject := visit(node.subject)
        node.body := visit(node.body)
        node
    }
    method visitSwitchArm(node) {
        node.guard := visit(node.guard)
        node.body := visit(node.body)
        node
    }
    method visitReturnStatement(node) {
        node.subject := visit(node.subject)
        node
    }
    method visitLetDeclaration(node) {
        node.initial := visit(node.initial)
        node
    }
    method visitVarDeclaration(node) {
        node.initial := visit(node.initial)
        node
    }
    method visitSwitchStatement(node) {
        node.subject := visit(node.subject)
        visitAll(node.arms)
        node.alternative := visit(node.alternative)
        node
    }
}

class folder {
    inherit rewriter
        alias rewriteUnary(node) = visitUnary(node)
        alias rewriteBinary(node) = visitBinary(node)
        alias rewriteConditional(node) = visitConditional(node)
        alias rewriteIf(node) = visitIfStatement(node)
    var foldCount is public := 0

    method folded(replacement) {
        foldCount := foldCount + 1
        replacement
    }
    method literalFor(node, constant) {
        match (constant)
            case { number: Number -> ast.intLiteral(node.line, number) }
            case { string: String -> ast.stringLiteral(node.line, string) }
            else { ast.boolLiteral(node.line, constant) }
    }
    method foldUnary(node) by(operation) {
        if (!rewriteUnary(node).operand.isConstant) then { return node }
        folded(literalFor(node, operation.apply(node.operand.value)))
    }
    method chooseBranch(node) {
        if (!node.condition.isConstant) then { return node }
        folded(if (node.condition.value) then { node.consequent } else { node.alternative })
    }

    method visitNegation(node) { foldUnary(node) by { number -> 0 - number } }
    method visitInversion(node) { foldUnary(node) by { truth -> !truth } }
    method visitLengthOf(node) { foldUnary(node) by { string -> string.size } }
    method visitTextOf(node) { foldUnary(node) by { constant -> "{constant}" } }
    method visitBinary(node) {
        rewriteBinary(node)
        if (node.canEvaluate) then {
            folded(literalFor(node, node.evaluate(node.left.value, node.right.value)))
        } elseif { node.right.isConstant && { node.isNeutral(node.right.value) } } then {
            folded(node.left)
        } else {
            node
        }
    }
    method visitConditional(node) { chooseBranch(rewriteConditional(node)) }
    method visitIfStatement(node) { chooseBranch(rewriteIf(node)) }
    method visitCompound(node) {
        def kept = list.empty
        for (rewriteAll(node.statements)) do { each ->
            if (!each.isVacuous) then { kept.add(each) }
            if (each.alwaysJumps) then { return ast.compound(node.line, kept) }
        }
        ast.compound(node.line, kept)
    }
}
