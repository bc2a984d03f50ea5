// Runs programs of the example language, and shows their final variables or their fault.
import "../../../examples/namespaces/interpreter" as interpreter

method run(source) {
    try {
        print(sequence(interpreter.bindingsAfter(source).filter { line -> line.startsWith "r" }))
    } catch { failure: interpreter.Failure -> print(failure.message) }
}

method diagramOf(source) atLine(line) { interpreter.diagramOf(source) atLine(line) }
