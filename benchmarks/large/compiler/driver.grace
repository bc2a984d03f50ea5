// Takes source programs through every phase, and keeps totals of what happened.

import "checker" as checking
import "diagnostics" as diagnostics
import "emitter" as emitting
import "lexer" as lexing
import "lowering" as lowering
import "parser" as parsing
import "passes" as passes
import "printer" as printing
import "resolver" as resolving
import "rewriter" as rewriting
import "text" as text

class driver {
    def totals = dictionary.empty
    def digests = dictionary.empty
    def pipeline = passes.standardPasses

    method tally(what: String, amount: Number) {
        totals.at(what) put((totals.at(what) ifAbsent { 0 }) + amount)
    }
    method digest(what: String, string: String) {
        digests.at(what) put(text.checksum(string, digests.at(what) ifAbsent { 0 }))
    }
    method parse(source) {
        def scanned = lexing.lexer(source).scanAll
        tally("tokens", scanned.size)
        def tree = parsing.parser(scanned).parseProgram
        tally("nodes", tree.nodeCount)
        tree
    }
    method analyse(tree) -> Boolean {
        def log = diagnostics.journal
        resolving.resolver(log).visit(tree)
        checking.checker(log).visit(tree)
        tally("errors", log.errorCount)
        tally("warnings", log.warningCount)
        digest("diagnostics", log.report)
        log.errorCount == 0
    }
    method simplify(tree) {
        def folder = rewriting.folder
        folder.visit(tree)
        tally("folds", folder.foldCount)
        digest("listings", printing.printer.format(tree))
    }
    method translate(tree) {
        def procedures = lowering.lowerer.lower(tree)
        for (procedures) do { routine ->
            tally("instructions lowered", routine.instructionCount)
            for (pipeline) do { pass -> pass.runOn(routine) }
            tally("instructions kept", routine.instructionCount)
        }
        def emitter = emitting.emitter
        digest("assembly", emitter.assemble(procedures))
        tally("lines emitted", emitter.lineCount)
    }
    method compile(source: String) {
        tally("programs", 1)
        try {
            def tree = parse(source)
            if (analyse(tree)) then {
                simplify(tree)
                translate(tree)
            } else {
                tally("rejected", 1)
            }
        } catch { problem: diagnostics.ParseError ->
            tally("unparsed", 1)
            digest("diagnostics", problem.message)
        }
    }
    method printSummary {
        totals.keysAndValuesDo { what, total -> print "{what}: {total}" }
        print(text.commas(pipeline.map { pass -> "{pass.name} {pass.changeCount}" }))
        digests.keysAndValuesDo { what, sum -> print "checksum of {what}: {sum}" }
    }
}
