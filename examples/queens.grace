// Places eight queens so that none attacks another, with a non-local return to stop at the first solution.

def size = 8

method isSafe(column) after(placed) {
    def row = placed.size + 1
    placed.keysAndValuesDo { otherRow, other ->
        if ((other == column) || ((other - column).abs == (row - otherRow))) then { return false }
    }
    true
}

method extend(placed) whenComplete(action) {
    if (placed.size == size) then { action.apply(placed) }
    for (1..size) do { column ->
        if (isSafe(column) after(placed)) then {
            extend(placed.addLast(column)) whenComplete(action)
            placed.removeLast
        }
    }
}

method firstSolution { extend(list.empty) whenComplete { placed -> return sequence(placed) } }

var solutions := 0
extend(list.empty) whenComplete { _ -> solutions := solutions + 1 }

print(firstSolution)            // expect: [1, 5, 8, 6, 3, 7, 2, 4]
print "{solutions} solutions"   // expect: 92 solutions
