// Gives each expression a type, and reports those that do not fit where they stand.

import "diagnostics" as diagnostics
import "types" as types
import "visitor" as visitors

class checker(log) {
    use visitors.visitor
    def namedTypes = dictionary.empty
    var resultType := types.unknown

    for ([types.int, types.bool, types.string]) do { each -> introduce(each) }

    method introduce(newType) { namedTypes.at(newType.name) put(newType) }
    method typeNamed(name: String) {
        namedTypes.at(name) ifAbsent { diagnostics.CheckError.raise "{name} is not a type" }
    }
    method attempt(node) {
        try {
            visit(node)
        } catch { problem: diagnostics.CheckError ->
            log.error(node.line, problem.message)
            types.unknown
        }
    }
    method typeOf(node) {
        node.staticType := attempt(node)
        node.staticType
    }
    method demand(node, wanted) {
        def found = typeOf(node)
        if (!wanted.accepts(found)) then {
            log.error(node.line, "expected {wanted.describe} but found {found.describe}")
        }
        wanted
    }
    method demandBoth(node, wanted) {
        demand(node.left, wanted)
        demand(node.right, wanted)
    }
    method give(node, itsType) {
        node.symbol.staticType := itsType
        itsType
    }
    method targetType(node) {
        if (!node.isAssignable) then { log.error(node.line, "this cannot be assigned") }
        typeOf(node)
    }

    method visitNamedType(node) { typeNamed(node.name) }
    method visitArrayType(node) { types.arrayOf(visit(node.element)) }
    method visitFunctionType(node) {
        types.functionOf(node.parameters.map { each -> visit(each) } >> list, visit(node.result))
    }

    method visitIntLiteral(node) { types.int }
    method visitBoolLiteral(node) { types.bool }
    method visitStringLiteral(node) { types.string }
    method visitArrayLiteral(node) {
        var common := types.unknown
        for (node.elements) do { each ->
            if (common.isUnknown) then { common := typeOf(each) } else { demand(each, common) }
        }
        types.arrayOf(common)
    }
    method visitRecordLiteral(node) {
        def record = typeNamed(node.name)
        for (node.fields) do { each -> demand(each.initial, record.fieldType(each.name)) }
        record
    }
    method visitEnumValue(node) {
        def enumeration = typeNamed(node.name)
        enumeration.ordinalOf(node.member)
        enumeration
    }
    method visitVariable(node) { node.symbol.staticType }
    method visitNegation(node) { demand(node.operand, types.int) }
    method visitInversion(node) { demand(node.operand, types.bool) }
    method visitLengthOf(node) {
        def found = typeOf(node.operand)
        if (!found.hasLength) then { found.refuse "has no length" }
        types.int
    }
    method visitTextOf(node) {
        typeOf(node.operand)
        types.string
    }
    method visitArithmetic(node) { demandBoth(node, types.int) }
    method visitConcatenation(node) { demandBoth(node, types.string) }
    method visitLogical(node) { demandBoth(node, types.bool) }
    method visitComparison(node) {
        demandBoth(node, types.int)
        types.bool
    }
    method visitEqualityTest(node) {
        def found = demand(node.right, typeOf(node.left))
        if (!found.isComparable) then { found.refuse "cannot be compared" }
        types.bool
    }
    method visitConditional(node) {
        demand(node.condition, types.bool)
        demand(node.alternative, typeOf(node.consequent))
    }
    method visitCall(node) {
        typeOf(node.callee).resultFor(node.actuals.map { each -> typeOf(each) } >> list)
    }
    method visitSubscript(node) {
        demand(node.index, types.int)
        typeOf(node.subject).elementType
    }
    method visitSelection(node) { typeOf(node.subject).fieldType(node.name) }

    method visitCompound(node) { for (node.statements) do { each -> attempt(each) } }
    method visitAssignment(node) { demand(node.source, targetType(node.target)) }
    method visitIncrement(node) {
        if (!types.int.accepts(targetType(node.target))) then { log.error(node.line, "not an int") }
        demand(node.source, types.int)
    }
    method visitEvaluation(node) { typeOf(node.subject) }
    method visitPrintStatement(node) { for (node.actuals) do { each -> typeOf(each) } }
    method visitAssertion(node) { demand(node.condition, types.bool) }
    method visitIfStatement(node) {
        demand(node.condition, types.bool)
        visitAll [node.consequent, node.alternative]
    }
    method visitLoop(node) {
        demand(node.condition, types.bool)
        visit(node.body)
    }
    method visitRangeLoop(node) {
        demand(node.low, types.int)
        give(node.counter, demand(node.high, types.int))
        visit(node.body)
    }
    method visitEachLoop(node) {
        give(node.counter, typeOf(node.subject).elementType)
        visit(node.body)
    }
    method visitSwitchStatement(node) {
        def found = typeOf(node.subject)
        for (node.arms) do { arm ->
            demand(arm.guard, found)
            visit(arm.body)
        }
        visit(node.alternative)
    }
    method visitReturnStatement(node) { demand(node.subject, resultType) }

    method visitLetDeclaration(node) { give(node, typeOf(node.initial)) }
    method visitVarDeclaration(node) { demand(node.initial, give(node, attempt(node.annotation))) }
    method visitParameter(node) { give(node, attempt(node.annotation)) }
    method visitEnumDeclaration(node) { introduce(types.enumType(node.name, node.members)) }
    method visitRecordDeclaration(node) {
        def record = types.recordType(node.name)
        introduce(record)
        for (node.fields) do { each -> record.addField(each.name, attempt(each.annotation)) }
    }
    method visitFunctionDeclaration(node) {
        resultType := attempt(node.result)
        def formals = node.parameters.map { each -> visit(each) } >> list
        give(node, types.functionOf(formals, resultType))
        visit(node.body)
        if (!node.body.alwaysJumps) then { log.error(node.line, "{node.name} may not return") }
    }
}
