// Assigns registers by linear scan, and writes procedures as assembly text.

import "text" as text

def registerNames = ["r7", "r6", "r5", "r4", "r3", "r2", "r1", "r0"]

class interval(start') {
    def start is public = start'
    var end is public := start'
    var location is public := ""
}

class allocator {
    def intervals = dictionary.empty
    def free = list.withAll(registerNames)
    var active := list.empty
    var clock := 0
    var spillCount is public := 0

    method touch(temporary) {
        if (intervals.containsKey(temporary)) then {
            intervals.at(temporary).end := clock
        } else {
            intervals.at(temporary) put(interval(clock))
        }
    }
    method measure(block) {
        for (block.liveIn) do { each -> touch(each) }
        for (block.instructions) do { instruction ->
            clock := clock + 1
            instruction.readsDo { each -> touch(each) }
            for (instruction.outputs) do { each -> touch(each) }
        }
        for (block.liveAtExit) do { each -> touch(each) }
    }
    method expireBefore(time) {
        for (active) do { each -> if (each.end < time) then { free.add(each.location) } }
        active := active.filter { each -> each.end ≥ time } >> list
    }
    method place(span) {
        expireBefore(span.start)
        if (free.isEmpty) then {
            spillCount := spillCount + 1
            span.location := "[fp-{spillCount * 8}]"
        } else {
            span.location := free.removeLast
            active.add(span)
        }
    }
    method allocate(routine) {
        for (routine.blocks) do { block -> measure(block) }
        for (intervals.values) do { span -> place(span) }
    }
    method locationOf(temporary) { intervals.at(temporary).location }
}

class emitter {
    def out = text.writer
    def pool = dictionary.empty
    def postponed = list.empty
    var registers := allocator

    method homeOf(temporary) { registers.locationOf(temporary) }
    method intern(string: String) -> String {
        if (!pool.containsKey(string)) then { pool.at(string) put ".S{pool.size}" }
        pool.at(string)
    }
    method put(opcode: String, operands) {
        def rendered = operands.map { each -> each.renderFor(self) }
        out.write(text.pad(opcode, 8) ++ text.commas(rendered))
    }
    // A jump waits for the next label, which may make it needless.
    method goTo(block) { postponed.add(block) }
    method flushJumps(isNeeded) {
        while { !postponed.isEmpty } do {
            def block = postponed.removeLast
            if (isNeeded.apply(block)) then { out.indented { put("jmp", [block]) } }
        }
    }
    method emitBlock(block) {
        flushJumps { wanted -> wanted ≠ block }
        out.write "{block.renderFor(self)}:"
        out.indented { for (block.instructions) do { each -> each.emitOn(self) } }
    }
    method emitProcedure(routine) {
        registers := allocator
        registers.allocate(routine)
        out.write "{routine.name}: frame {registers.spillCount * 8}"
        for (routine.blocks) do { block -> emitBlock(block) }
        flushJumps { wanted -> true }
    }
    method assemble(procedures) -> String {
        for (procedures) do { each -> emitProcedure(each) }
        pool.keysAndValuesDo { string, label -> out.write "{label}: \"{string}\"" }
        out.contents
    }
    method lineCount { out.lineCount }
}
