// Runs a program of the namespace language and prints its final bindings, or draws its heap at a line:
//
//     gracejit run.grace programs/points.ns
//     gracejit run.grace programs/points.ns 12 | dot -Tsvg > heap.svg

import "io" as io
import "sys" as sys
import "interpreter" as interpreter

method stopWith(status) saying(message) {
    io.error.write "{message}\n"
    sys.exit(status)
}

def arguments = sys.arguments
def asksForDiagram = (arguments.size == 2) && { arguments.second.asNumber.isNaN.not }
if ((arguments.size ≠ 1) && asksForDiagram.not) then {
    stopWith 2 saying "usage: gracejit run.grace PROGRAM [LINE]"
}

try {
    def source = io.open(arguments.first, "r").read
    if (arguments.size == 1) then {
        interpreter.bindingsAfter(source).do { line -> print(line) }
    } else {
        io.output.write(interpreter.diagramOf(source) atLine(arguments.second.asNumber))
    }
} catch { problem: io.IoException ->
    stopWith 2 saying(problem.message)
} catch { problem: interpreter.Failure ->
    stopWith 1 saying "{arguments.first}, {problem.message}"
}

// arguments: programs/points.ns
// expect: class Point
// expect: class ColouredPoint
// expect: plain = ε{x = 1, y = 2, painted = 3, proc paint, proc display}
// expect: coloured = ν{x = 9, y = 88, painted = 797, proc paint, proc display, colour = 700}
