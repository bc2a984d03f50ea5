// Solves shuffled fifteen puzzles in the fewest moves, by iterative deepening with the Manhattan distance.

def scale = 320

var seed := 15
method nextRandom(n) {
    seed := (seed * 75 + 74) % 65537
    return seed % n
}

def neighbours = list.empty
for (1..16) do { square ->
    def around = list.empty
    if (square > 4) then { around.add(square - 4) }
    if ((square % 4) != 1) then { around.add(square - 1) }
    if ((square % 4) != 0) then { around.add(square + 1) }
    if (square <= 12) then { around.add(square + 4) }
    neighbours.add(around)
}

method distance(tile, square) {
    def rows = ((tile - 1) ÷ 4) - ((square - 1) ÷ 4)
    def columns = ((tile - 1) % 4) - ((square - 1) % 4)
    return rows.abs + columns.abs
}

def board = list.withAll(1..16)
def moves = list.empty
var visited := 0

method shuffle(turns) {
    for (1..16) do { square -> board.at(square) put(square % 16) }
    var gap := 16
    var previous := 0
    var made := 0
    while { made < turns } do {
        def options = neighbours.at(gap)
        def square = options.at(nextRandom(options.size) + 1)
        if (square != previous) then {
            board.at(gap) put(board.at(square))
            board.at(square) put(0)
            previous := gap
            gap := square
            made := made + 1
        }
    }
    return gap
}

method search(gap, previous, estimate, allowed) {
    visited := visited + 1
    if (estimate == 0) then { return true }
    if (estimate > allowed) then { return false }
    for (neighbours.at(gap)) do { square ->
        if (square != previous) then {
            def tile = board.at(square)
            board.at(gap) put(tile)
            board.at(square) put(0)
            moves.push(tile)
            if (search(square, gap, estimate - distance(tile, square) + distance(tile, gap), allowed - 1)) then {
                return true
            }
            moves.pop
            board.at(square) put(tile)
            board.at(gap) put(0)
        }
    }
    return false
}

var totalMoves := 0
var checksum := 0
repeat (scale * 4) times {
    def gap = shuffle(30)
    var estimate := 0
    for (1..16) do { square ->
        if (square != gap) then { estimate := estimate + distance(board.at(square), square) }
    }
    moves.clear
    var allowed := estimate
    while { !search(gap, 0, estimate, allowed) } do { allowed := allowed + 2 }
    totalMoves := totalMoves + moves.size
    for (moves) do { tile -> checksum := (checksum * 17 + tile) % 1000003 }
}
print("moves {totalMoves}, positions {visited}, checksum {checksum}")
