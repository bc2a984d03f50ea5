// A running activation moves to compiled code and back, with its variables, its blocks and its right to return.
method search(limit) {
    var steps := 0
    var sum := 0
    def peek = { steps }
    def leave = { return [peek.apply, sum] }
    for (1..100) do { row ->
        var column := 0
        while { column < 100 } do {
            column := column + 1
            steps := steps + 1
            sum := sum + if (row == 60) then { 0.5 } else { 1 }
            if (steps == limit) then { leave.apply }
        }
    }
    "not found"
}
print(search 9000)      // expect: [9000, 8950]
print(search 0)         // expect: not found

// Each turn has a binding of its own, before and after the move.
def blocks = list.empty
for (1..3000) do { n -> if ((n % 1000) == 1) then { blocks.add { n } } }
print(blocks.map { each -> each.apply } >> list)    // expect: list [1, 1001, 2001]

// An exception leaves the loop with the variables as they were.
var reached := 0
try {
    for (3000.downTo(-5)) do { n ->
        reached := n
        "abc".at(n.min 3)
    }
} catch { problem: BoundsError -> print(reached) }  // expect: 0
