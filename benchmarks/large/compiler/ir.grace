// The three-address code: operands, instructions, basic blocks and procedures.

class baseOperand {
    use identityEquality
    method isTemporary { false }
    method isImmediate { false }
}

class temporary(id') {
    inherit baseOperand
    def id is public = id'
    method isTemporary { true }
    method renderFor(emitter) { emitter.homeOf(self) }
}

class immediate(value') {
    inherit baseOperand
    def value is public = value'
    method isImmediate { true }
    method renderFor(emitter) { "#{value}" }
}

class stringConstant(value') {
    inherit baseOperand
    def value is public = value'
    method renderFor(emitter) { emitter.intern(value) }
}

class address(name') {
    inherit baseOperand
    def name is public = name'
    method renderFor(emitter) { "@{name}" }
}

class instruction(inputs') {
    var inputs is public := inputs'
    method hasEffect { true }
    method isCopy { false }
    method isJump { false }
    method outputs { [] }
    method targets { [] }
    method readsDo(action) {
        for (inputs) do { each -> if (each.isTemporary) then { action.apply(each) } }
    }
    method replaceInputs(substitute) {
        inputs := inputs.map { each -> substitute.apply(each) } >> list
    }
    method retarget(follow) { }
    method simplified { self }
    method emitOn(emitter) { emitter.put(mnemonic, outputs ++ inputs) }
    method mnemonic is required
}

class producer(result', inputs') {
    inherit instruction(inputs')
    def result is public = result'
    method hasEffect { false }
    method outputs { [result] }
}

class move(result', source) {
    inherit producer(result', [source])
    method isCopy { true }
    method mnemonic { "mov" }
}

class unaryOperation(result', opcode, source) {
    inherit producer(result', [source])
    method mnemonic { opcode }
}

class binaryOperation(result', opcode, a, b) {
    inherit producer(result', [a, b])
    method mnemonic { opcode }
    method hasEffect { (opcode == "div") || (opcode == "rem") }
    method simplified {
        if (!inputs.allSatisfy { each -> each.isImmediate }) then { return self }
        match (opcode)
            case { "add" -> move(result, immediate(inputs.first.value + inputs.second.value)) }
            case { "sub" -> move(result, immediate(inputs.first.value - inputs.second.value)) }
            else { self }
    }
}

class loadArgument(result', position) {
    inherit producer(result', [immediate(position)])
    method mnemonic { "arg" }
}

class newArray(result', inputs') {
    inherit producer(result', inputs')
    method mnemonic { "array" }
}

class newRecord(result', bytes) {
    inherit producer(result', [immediate(bytes)])
    method mnemonic { "alloc" }
}

class loadElement(result', array, index) {
    inherit producer(result', [array, index])
    method mnemonic { "ldx" }
}

class loadField(result', record, offset) {
    inherit producer(result', [record])
    method mnemonic { "ld.{offset}" }
}

class invoke(result', inputs') {
    inherit producer(result', inputs')
    method hasEffect { true }
    method mnemonic { "call" }
    method emitOn(emitter) {
        for (inputs.reversed) do { each -> emitter.put("push", [each]) }
        emitter.put(mnemonic, outputs)
    }
}

class checkBounds(array, index) {
    inherit instruction [array, index]
    method mnemonic { "bound" }
}

class storeElement(array, index, source) {
    inherit instruction [array, index, source]
    method mnemonic { "stx" }
}

class storeField(record, offset, source) {
    inherit instruction [record, source]
    method mnemonic { "st.{offset}" }
}

class output(source) {
    inherit instruction [source]
    method mnemonic { "out" }
}

class trapUnless(source, line) {
    inherit instruction [source, immediate(line)]
    method mnemonic { "trapz" }
}

class leave(source) {
    inherit instruction [source]
    method mnemonic { "ret" }
}

class jump(destination') {
    inherit instruction []
    var destination is public := destination'
    method mnemonic { "jmp" }
    method isJump { true }
    method targets { [destination] }
    method retarget(follow) { destination := follow.apply(destination) }
    method emitOn(emitter) { emitter.goTo(destination) }
}

class branch(condition, whenTrue', whenFalse') {
    inherit instruction [condition]
    var whenTrue := whenTrue'
    var whenFalse := whenFalse'
    method mnemonic { "jz" }
    method targets { [whenTrue, whenFalse] }
    method retarget(follow) {
        whenTrue := follow.apply(whenTrue)
        whenFalse := follow.apply(whenFalse)
    }
    method simplified {
        if (whenTrue == whenFalse) then { return jump(whenTrue) }
        if (!inputs.first.isImmediate) then { return self }
        jump(if (inputs.first.value == 0) then { whenFalse } else { whenTrue })
    }
    method emitOn(emitter) {
        emitter.put(mnemonic, [inputs.first, whenFalse])
        emitter.goTo(whenTrue)
    }
}

class basicBlock(id') {
    use identityEquality
    def id is public = id'
    var instructions is public := list.empty
    var liveIn is public := set.empty
    method append(next) { instructions.add(next) }
    method terminator { instructions.last }
    method successors { terminator.targets }
    method onlyJumps { instructions.first.isJump }
    method renderFor(emitter) { ".L{id}" }
    method liveAtExit {
        def live = set.empty
        for (successors) do { next -> for (next.liveIn) do { each -> live.add(each) } }
        live
    }
}

class procedure(name') {
    def name is public = name'
    var blocks is public := list.empty
    var lastId := 0
    method nextId {
        lastId := lastId + 1
        lastId
    }
    method newTemporary { temporary(nextId) }
    method newBlock { basicBlock(nextId) }
    method instructionCount {
        blocks.fold { sum, block -> sum + block.instructions.size } startingWith 0
    }
}
