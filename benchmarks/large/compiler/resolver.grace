// Binds each use of a name to its symbol, and warns of variables that nothing uses.

import "types" as types
import "visitor" as visitors

class baseSymbol(name', line') {
    use identityEquality
    def name is public = name'
    def line is public = line'
    var staticType is public := types.unknown
    var useCount is public := 0
    method isMutable { false }
    method isGlobal { false }
    method deservesWarning { false }
    method noteUse { useCount := useCount + 1 }
}

class constantSymbol(name', line') {
    inherit baseSymbol(name', line')
    method deservesWarning { useCount == 0 }
}

class variableSymbol(name', line') {
    inherit constantSymbol(name', line')
    method isMutable { true }
}

class functionSymbol(name', line') {
    inherit baseSymbol(name', line')
    method isGlobal { true }
}

class emptyScope {
    method lookup(name) ifMissing(action) { action.apply }
}

class nestedScope(parent') {
    def parent is public = parent'
    def symbols = dictionary.empty
    method declares(name) { symbols.containsKey(name) }
    method define(symbol) { symbols.at(symbol.name) put(symbol) }
    method lookup(name) ifMissing(action) {
        symbols.at(name) ifAbsent { parent.lookup(name) ifMissing(action) }
    }
    method symbolsDo(action) { for (symbols.values) do { each -> action.apply(each) } }
}

class resolver(log) {
    use visitors.visitor
    var scope := emptyScope
    var loopDepth := 0

    method inNewScope(action) {
        scope := nestedScope(scope)
        action.apply
        scope.symbolsDo { each ->
            if (each.deservesWarning) then { log.warn(each.line, "{each.name} is never used") }
        }
        scope := scope.parent
    }
    method declare(node, symbol) {
        if (scope.declares(node.name)) then { log.error(node.line, "{node.name} is not new") }
        node.symbol := symbol
        scope.define(symbol)
    }
    method requireLoop(node) { if (loopDepth == 0) then { log.error(node.line, "not in a loop") } }
    method undeclared(node) {
        log.error(node.line, "{node.name} is not declared")
        variableSymbol(node.name, node.line)
    }

    method visitProgram(node) { inNewScope { visitChildren(node) } }
    method visitCompound(node) { inNewScope { visitChildren(node) } }
    method visitTypeExpression(node) { }
    method visitFunctionDeclaration(node) {
        declare(node, functionSymbol(node.name, node.line))
        inNewScope { visitChildren(node) }
    }
    method visitParameter(node) { declare(node, baseSymbol(node.name, node.line)) }
    method visitLoopVariable(node) { declare(node, baseSymbol(node.name, node.line)) }
    method visitLetDeclaration(node) {
        visit(node.initial)
        declare(node, constantSymbol(node.name, node.line))
    }
    method visitVarDeclaration(node) {
        visit(node.initial)
        declare(node, variableSymbol(node.name, node.line))
    }
    method visitLoop(node) {
        loopDepth := loopDepth + 1
        inNewScope { visitChildren(node) }
        loopDepth := loopDepth - 1
    }
    method visitBreakStatement(node) { requireLoop(node) }
    method visitContinueStatement(node) { requireLoop(node) }
    method visitVariable(node) {
        node.symbol := scope.lookup(node.name) ifMissing { undeclared(node) }
        node.symbol.noteUse
    }
}
