// Runs programs: parses one with the semantics, and applies the result on a fresh machine.

import "grammars" as grammars
import "namespaces" as namespaces
import "machine" as machine
import "semantics" as semantics

// A program is wrong. The message begins with the line.
def Failure is public = Exception.refine "Failure"

def m = machine.fresh
def activeLines = list.empty
var lineToDraw := 0
var drawing := ""

// When a command fails, the last of `activeLines` is its line.
def observer = object {
    method starting(line) { activeLines.add(line) }

    method finished(line) {
        activeLines.removeLast
        if ((line == lineToDraw) && { drawing.isEmpty }) then { drawing := namespaces.snapshotOf(m.stack) }
    }
}

def language = semantics.runningOn(m) observedBy(observer).program

// Answers one line of text for each of the program's final bindings.
method bindingsAfter(source) { m.bindingsOf(run(source)) }

// Answers a DOT diagram of the machine, just after a command that begins on `line` first finishes.
method diagramOf(source) atLine(line) {
    lineToDraw := line
    drawing := ""
    try { run(source) } finally { lineToDraw := 0 }
    if (drawing.isEmpty) then { Failure.raise "line {line}: no command that begins here has run" }
    drawing
}

method run(source) is confidential {
    activeLines.clear
    try {
        language.parse(source).apply
    } catch { problem: grammars.ParseError ->
        Failure.raise(problem.message)
    } catch { problem: machine.ProgramError | StackOverflow ->
        Failure.raise "line {activeLines.at(activeLines.size) ifAbsent { 1 }}: {problem.message}"
    }
}
