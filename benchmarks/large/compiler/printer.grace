// Writes a tree as source text. Expressions answer strings, and statements write lines.

import "text" as text
import "visitor" as visitors

class printer {
    use visitors.visitor
    def out = text.writer

    method format(tree) -> String {
        visit(tree)
        out.contents
    }
    method listed(nodes) { text.commas(nodes.map { each -> visit(each) }) }
    method nested(node, lowest) {
        if (node.precedence < lowest) then { "({visit(node)})" } else { visit(node) }
    }
    method section(heading, body) {
        out.write "{heading} \{"
        out.indented { visitChildren(body) }
        out.write "\}"
    }
    method elseSection(body) { if (!body.isVacuous) then { section("else", body) } }
    method annotated(node) { "{node.name}: {visit(node.annotation)}" }

    method visitNamedType(node) { node.name }
    method visitArrayType(node) { "[{visit(node.element)}]" }
    method visitFunctionType(node) { "({listed(node.parameters)}) -> {visit(node.result)}" }

    method visitLiteral(node) { "{node.value}" }
    method visitStringLiteral(node) { "\"{node.value}\"" }
    method visitArrayLiteral(node) { "[{listed(node.elements)}]" }
    method visitRecordLiteral(node) { "new {node.name}({listed(node.fields)})" }
    method visitFieldValue(node) { "{node.name}: {visit(node.initial)}" }
    method visitEnumValue(node) { "{node.name}::{node.member}" }
    method visitVariable(node) { node.name }
    method visitUnary(node) { node.spelling ++ nested(node.operand, 8) }
    method visitBinary(node) {
        def left = nested(node.left, node.precedence)
        "{left} {node.spelling} {nested(node.right, node.precedence + 1)}"
    }
    method visitConditional(node) {
        def condition = nested(node.condition, 1)
        "{condition} ? {visit(node.consequent)} : {visit(node.alternative)}"
    }
    method visitCall(node) { "{nested(node.callee, 9)}({listed(node.actuals)})" }
    method visitSubscript(node) { "{nested(node.subject, 9)}[{visit(node.index)}]" }
    method visitSelection(node) { "{nested(node.subject, 9)}.{node.name}" }

    method visitCompound(node) { section("", node) }
    method visitAssignment(node) { out.write "{visit(node.target)} = {visit(node.source)};" }
    method visitIncrement(node) { out.write "{visit(node.target)} += {visit(node.source)};" }
    method visitEvaluation(node) { out.write "{visit(node.subject)};" }
    method visitPrintStatement(node) { out.write "print({listed(node.actuals)});" }
    method visitAssertion(node) { out.write "assert {visit(node.condition)};" }
    method visitIfStatement(node) {
        section("if {visit(node.condition)}", node.consequent)
        elseSection(node.alternative)
    }
    method visitWhileLoop(node) { section("while {visit(node.condition)}", node.body) }
    method visitDoLoop(node) {
        section("do", node.body)
        out.write "while {visit(node.condition)};"
    }
    method visitRangeLoop(node) {
        section("for {node.counter.name} in {visit(node.low)} .. {visit(node.high)}", node.body)
    }
    method visitEachLoop(node) {
        section("each {node.counter.name} in {visit(node.subject)}", node.body)
    }
    method visitSwitchStatement(node) {
        out.write "switch {visit(node.subject)} \{"
        out.indented {
            visitAll(node.arms)
            elseSection(node.alternative)
        }
        out.write "\}"
    }
    method visitSwitchArm(node) { section("case {visit(node.guard)}", node.body) }
    method visitBreakStatement(node) { out.write "break;" }
    method visitContinueStatement(node) { out.write "continue;" }
    method visitReturnStatement(node) { out.write "return {visit(node.subject)};" }

    method visitLetDeclaration(node) { out.write "let {node.name} = {visit(node.initial)};" }
    method visitVarDeclaration(node) { out.write "var {annotated(node)} = {visit(node.initial)};" }
    method visitParameter(node) { annotated(node) }
    method visitFieldDeclaration(node) { annotated(node) }
    method visitRecordDeclaration(node) {
        out.write "record {node.name} \{ {listed(node.fields)} \}"
    }
    method visitEnumDeclaration(node) {
        out.write "enum {node.name} \{ {text.commas(node.members)} \}"
    }
    method visitFunctionDeclaration(node) {
        section("fn {node.name}({listed(node.parameters)}) -> {visit(node.result)}", node.body)
    }
}
