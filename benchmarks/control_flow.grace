// User-defined control structures with non-local return: queens, trial division and Collatz walks.
import "harness" as harness

method from(low) to(high) by(step) do(action) {
    var index := low
    while { index <= high } do {
        action.apply(index)
        index := index + step
    }
}

method unless(condition) do(action) {
    if (condition.not) then { action.apply }
}

// Repeats `action`, passing it a block that ends the loop with a value.
method loopWithExit(action) {
    def exit = { result -> return result }
    while { true } do { action.apply(exit) }
}

method isAttacked(column) by(queens) {
    from 1 to(queens.size) by 1 do { row ->
        def gap = (queens.at(row) - column).abs
        if ((gap == 0) || { gap == (queens.size + 1 - row) }) then { return true }
    }
    false
}

method solutionsExtending(queens) width(width) {
    if (queens.size == width) then { return 1 }
    var count := 0
    from 1 to(width) by 1 do { column ->
        unless(isAttacked(column) by(queens)) do {
            queens.addLast(column)
            count := count + solutionsExtending(queens) width(width)
            queens.removeLast
        }
    }
    count
}

method smallestFactorOf(odd) {
    from 3 to(odd.sqrt.floor) by 2 do { divisor ->
        if ((odd % divisor) == 0) then { return divisor }
    }
    odd
}

method stepsToFallBelow(start) {
    var n := start
    var steps := 0
    loopWithExit { exit ->
        if (n < start) then { exit.apply(steps) }
        n := if (n.isEven) then { n / 2 } else { 3 * n + 1 }
        steps := steps + 1
    }
}

method search(limit) {
    var checksum := solutionsExtending(list.empty) width(if (limit > 1000) then { 9 } else { 5 })
    from 3 to(limit) by 2 do { odd ->
        checksum := harness.mix(checksum, smallestFactorOf(odd) + stepsToFallBelow(odd))
    }
    checksum
}

harness.measure { size -> search(size) } full 220000 giving 989969 small 60 giving 871363
