// The passes that improve three-address code. Each counts the changes that it makes.

class pass(name') {
    def name is public = name'
    var changeCount is public := 0
    method noteChange { changeCount := changeCount + 1 }
    method runOn(routine) { for (routine.blocks) do { block -> improve(block) } }
    method improve(block) { }
}

class copyPropagation {
    inherit pass "copies"
    method improve(block) {
        def copies = dictionary.empty
        for (block.instructions) do { each ->
            each.replaceInputs { input -> originalOf(input, copies) }
            for (each.outputs) do { written -> forget(written, copies) }
            if (each.isCopy) then { copies.at(each.result) put(each.inputs.first) }
        }
    }
    method originalOf(input, copies) {
        if (!copies.containsKey(input)) then { return input }
        noteChange
        copies.at(input)
    }
    method forget(written, copies) {
        for (copies.keys >> list) do { copy ->
            if ((copy == written) || { copies.at(copy) == written }) then { copies.removeKey(copy) }
        }
    }
}

class simplification {
    inherit pass "simplified"
    method improve(block) {
        block.instructions := block.instructions.map { each -> simplify(each) } >> list
    }
    method simplify(instruction) {
        def simpler = instruction.simplified
        if (simpler.mnemonic ≠ instruction.mnemonic) then { noteChange }
        simpler
    }
}

class jumpThreading {
    inherit pass "threaded"
    method improve(block) { block.terminator.retarget { next -> endOfChain(next) } }
    method endOfChain(start) {
        var block := start
        var hops := 0
        while { block.onlyJumps && (hops < 8) } do {
            block := block.terminator.destination
            hops := hops + 1
            noteChange
        }
        block
    }
}

class unreachableBlocks {
    inherit pass "unreachable"
    method runOn(routine) {
        def reached = set.empty
        def pending = list.withAll [routine.blocks.first]
        while { !pending.isEmpty } do {
            def block = pending.removeLast
            if (!reached.contains(block)) then {
                reached.add(block)
                pending.addAll(block.successors)
            }
        }
        changeCount := changeCount + routine.blocks.size - reached.size
        routine.blocks := routine.blocks.filter { each -> reached.contains(each) } >> list
    }
}

class backwardPass(name') {
    inherit pass(name')
    method stepBack(instruction, live) {
        for (instruction.outputs) do { each -> live.remove(each) ifAbsent { } }
        instruction.readsDo { each -> live.add(each) }
    }
}

class liveness {
    inherit backwardPass "liveness"
    method runOn(routine) {
        var previous := -1
        while { previous ≠ changeCount } do {
            previous := changeCount
            for (routine.blocks.reversed) do { block -> improve(block) }
        }
    }
    method improve(block) {
        def live = block.liveAtExit
        for (block.instructions.reversed) do { each -> stepBack(each, live) }
        if (live.size ≠ block.liveIn.size) then { noteChange }
        block.liveIn := live
    }
}

class deadCode {
    inherit backwardPass "dead"
    method improve(block) {
        def live = block.liveAtExit
        def kept = list.empty
        for (block.instructions.reversed) do { each ->
            if (each.hasEffect || { live.contains(each.result) }) then {
                stepBack(each, live)
                kept.addFirst(each)
            } else {
                noteChange
            }
        }
        block.instructions := kept
    }
}

method standardPasses {
    [copyPropagation, simplification, jumpThreading, unreachableBlocks, liveness, deadCode]
}
