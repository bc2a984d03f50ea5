// Megamorphic requests: a tree-walking evaluator with ten kinds of node.
import "harness" as harness

class literal(value) {
    method valueIn(_) { value }
}

class variable(slot) {
    method valueIn(frame) { frame.at(slot) }
}

class assignment(slot, source) {
    method valueIn(frame) {
        def result = source.valueIn(frame)
        frame.at(slot) put(result)
        result
    }
}

class conditional(test, whenEven, whenOdd) {
    method valueIn(frame) {
        if (test.valueIn(frame).isEven) then { whenEven.valueIn(frame) } else { whenOdd.valueIn(frame) }
    }
}

class operation(left, right) {
    method combine(a, b) is abstract
    method valueIn(frame) { combine(left.valueIn(frame), right.valueIn(frame)) }
}

class sum(l, r) {
    inherit operation(l, r)
    method combine(a, b) { (a + b) % 9973 }
}

class distance(l, r) {
    inherit operation(l, r)
    method combine(a, b) { (a - b).abs }
}

class product(l, r) {
    inherit operation(l, r)
    method combine(a, b) { (a * b) % 9973 }
}

class smaller(l, r) {
    inherit operation(l, r)
    method combine(a, b) { min(a, b) }
}

class larger(l, r) {
    inherit operation(l, r)
    method combine(a, b) { max(a, b) }
}

class remainder(l, r) {
    inherit operation(l, r)
    method combine(a, b) { a % (b + 1) }
}

method expressionOfDepth(depth) from(random) {
    if (depth == 0) then {
        if (random.below 3 == 0) then { return literal(random.below 100) }
        return variable(random.below 4 + 1)
    }
    def operand = { expressionOfDepth(depth - 1) from(random) }
    match (random.below 8)
        case { 0 -> assignment(random.below 3 + 2, operand.apply) }
        case { 1 -> conditional(operand.apply, operand.apply, operand.apply) }
        case { 2 -> sum(operand.apply, operand.apply) }
        case { 3 -> distance(operand.apply, operand.apply) }
        case { 4 -> product(operand.apply, operand.apply) }
        case { 5 -> smaller(operand.apply, operand.apply) }
        case { 6 -> larger(operand.apply, operand.apply) }
        case { 7 -> remainder(operand.apply, operand.apply) }
}

method evaluate(rounds) {
    def random = harness.randomSeeded 3
    def program = list.empty
    repeat 8 times { program.add(expressionOfDepth 5 from(random)) }
    def frame = list [0, 1, 2, 3]
    var checksum := 0
    for (1..rounds) do { round ->
        frame.at 1 put(round % 9973)
        program.do { statement -> checksum := harness.mix(checksum, statement.valueIn(frame)) }
    }
    checksum
}

harness.measure { size -> evaluate(size) } full 1800 giving 946517 small 3 giving 300858
