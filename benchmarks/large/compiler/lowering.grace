// Translates a checked tree into three-address code. An expression's visit answers its operand.

import "ir" as ir
import "visitor" as visitors

class loopExits(onBreak', onContinue') {
    def onBreak is public = onBreak'
    def onContinue is public = onContinue'
}

class variablePlace(home) {
    method load(builder) { home }
    method store(builder, source) { builder.emit(ir.move(home, source)) }
}

class elementPlace(array, index) {
    method load(builder) { builder.produce(ir.loadElement(builder.fresh, array, index)) }
    method store(builder, source) { builder.emit(ir.storeElement(array, index, source)) }
}

class fieldPlace(record, offset) {
    method load(builder) { builder.produce(ir.loadField(builder.fresh, record, offset)) }
    method store(builder, source) { builder.emit(ir.storeField(record, offset, source)) }
}

class placeFinder(builder) {
    use visitors.visitor
    method visitVariable(node) { variablePlace(builder.visit(node)) }
    method visitSubscript(node) {
        def array = builder.visit(node.subject)
        def index = builder.visit(node.index)
        builder.emit(ir.checkBounds(array, index))
        elementPlace(array, index)
    }
    method visitSelection(node) {
        fieldPlace(builder.visit(node.subject), node.subject.staticType.offsetOf(node.name))
    }
}

class lowerer {
    use visitors.visitor
    def procedures = list.empty
    def homes = dictionary.empty
    def loops = list.empty
    def places = placeFinder(self)
    var routine
    var block

    method lower(tree) -> List {
        visit(tree)
        procedures
    }
    method fresh { routine.newTemporary }
    method emit(instruction) { block.append(instruction) }
    method produce(instruction) {
        emit(instruction)
        instruction.result
    }
    method copyOf(source) { produce(ir.move(fresh, source)) }
    method operate(opcode, a, b) { produce(ir.binaryOperation(fresh, opcode, a, b)) }
    method begin(next) {
        routine.blocks.add(next)
        block := next
    }
    method finish(terminator) before(next) {
        emit(terminator)
        begin(next)
    }
    method fallInto(next) { finish(ir.jump(next)) before(next) }
    method escape(terminator) { finish(terminator) before(routine.newBlock) }
    method bind(node, home) { homes.at(node.symbol) put(home) }
    method operandsOf(nodes) { nodes.map { each -> visit(each) } >> list }
    method fork(condition) onTrue(thenPart) onFalse(elsePart) {
        def yes = routine.newBlock
        def no = routine.newBlock
        def after = routine.newBlock
        finish(ir.branch(condition, yes, no)) before(yes)
        thenPart.apply
        finish(ir.jump(after)) before(no)
        elsePart.apply
        fallInto(after)
    }
    method loopBody(body, after) {
        def next = routine.newBlock
        loops.add(loopExits(after, next))
        visit(body)
        loops.removeLast
        fallInto(next)
    }
    method loopWhile(test) running(body) entering(enter) stepping(step) {
        def head = routine.newBlock
        def inside = routine.newBlock
        def after = routine.newBlock
        fallInto(head)
        finish(ir.branch(test.apply, inside, after)) before(inside)
        enter.apply
        loopBody(body, after)
        step.apply
        finish(ir.jump(head)) before(after)
    }
    method countUp(index, limit, body) entering(enter) {
        def test = { operate("lt", index, limit) }
        def step = { emit(ir.binaryOperation(index, "add", index, ir.immediate 1)) }
        loopWhile(test) running(body) entering(enter) stepping(step)
    }

    method visitIntLiteral(node) { ir.immediate(node.value) }
    method visitBoolLiteral(node) { ir.immediate(if (node.value) then { 1 } else { 0 }) }
    method visitStringLiteral(node) { ir.stringConstant(node.value) }
    method visitEnumValue(node) { ir.immediate(node.staticType.ordinalOf(node.member)) }
    method visitArrayLiteral(node) { produce(ir.newArray(fresh, operandsOf(node.elements))) }
    method visitRecordLiteral(node) {
        def layout = node.staticType
        def record = produce(ir.newRecord(fresh, layout.byteSize))
        for (node.fields) do { each ->
            fieldPlace(record, layout.offsetOf(each.name)).store(self, visit(each.initial))
        }
        record
    }
    method visitVariable(node) {
        if (node.symbol.isGlobal) then { ir.address(node.name) } else { homes.at(node.symbol) }
    }
    method visitUnary(node) {
        produce(ir.unaryOperation(fresh, node.mnemonic, visit(node.operand)))
    }
    method visitBinary(node) { operate(node.mnemonic, visit(node.left), visit(node.right)) }
    method visitLogical(node) {
        def answer = copyOf(visit(node.left))
        def rest = { emit(ir.move(answer, visit(node.right))) }
        if (node.decidingValue) then {
            fork(answer) onTrue { } onFalse(rest)
        } else {
            fork(answer) onTrue(rest) onFalse { }
        }
        answer
    }
    method visitConditional(node) {
        def answer = fresh
        fork(visit(node.condition))
            onTrue { emit(ir.move(answer, visit(node.consequent))) }
            onFalse { emit(ir.move(answer, visit(node.alternative))) }
        answer
    }
    method visitCall(node) { produce(ir.invoke(fresh, operandsOf(node.children))) }
    method visitSubscript(node) { places.visit(node).load(self) }
    method visitSelection(node) { places.visit(node).load(self) }

    method visitAssignment(node) { places.visit(node.target).store(self, visit(node.source)) }
    method visitIncrement(node) {
        def place = places.visit(node.target)
        place.store(self, operate("add", place.load(self), visit(node.source)))
    }
    method visitPrintStatement(node) {
        for (node.actuals) do { each -> emit(ir.output(visit(each))) }
    }
    method visitAssertion(node) { emit(ir.trapUnless(visit(node.condition), node.line)) }
    method visitIfStatement(node) {
        fork(visit(node.condition))
            onTrue { visit(node.consequent) }
            onFalse { visit(node.alternative) }
    }
    method visitWhileLoop(node) {
        loopWhile { visit(node.condition) } running(node.body) entering { } stepping { }
    }
    method visitDoLoop(node) {
        def head = routine.newBlock
        def after = routine.newBlock
        fallInto(head)
        loopBody(node.body, after)
        finish(ir.branch(visit(node.condition), head, after)) before(after)
    }
    method visitRangeLoop(node) {
        def index = copyOf(visit(node.low))
        countUp(index, copyOf(visit(node.high)), node.body) entering { bind(node.counter, index) }
    }
    method visitEachLoop(node) {
        def array = copyOf(visit(node.subject))
        def limit = produce(ir.unaryOperation(fresh, "len", array))
        def index = copyOf(ir.immediate 0)
        countUp(index, limit, node.body) entering {
            bind(node.counter, elementPlace(array, index).load(self))
        }
    }
    method visitSwitchStatement(node) {
        def subject = copyOf(visit(node.subject))
        def after = routine.newBlock
        for (node.arms) do { arm ->
            def yes = routine.newBlock
            def no = routine.newBlock
            finish(ir.branch(operate("eq", subject, visit(arm.guard)), yes, no)) before(yes)
            visit(arm.body)
            finish(ir.jump(after)) before(no)
        }
        visit(node.alternative)
        fallInto(after)
    }
    method visitBreakStatement(node) { escape(ir.jump(loops.last.onBreak)) }
    method visitContinueStatement(node) { escape(ir.jump(loops.last.onContinue)) }
    method visitReturnStatement(node) { escape(ir.leave(visit(node.subject))) }

    method visitLetDeclaration(node) { bind(node, copyOf(visit(node.initial))) }
    method visitVarDeclaration(node) { bind(node, copyOf(visit(node.initial))) }
    method visitFunctionDeclaration(node) {
        routine := ir.procedure(node.name)
        procedures.add(routine)
        begin(routine.newBlock)
        var position := 0
        for (node.parameters) do { each ->
            bind(each, produce(ir.loadArgument(fresh, position)))
            position := position + 1
        }
        visit(node.body)
        emit(ir.leave(ir.immediate 0))
    }
}
