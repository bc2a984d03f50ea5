// The work of loops.grace, with `while`.
import "../harness" as harness

method tabulate(limit) {
    var checksum := 0
    var row := 1
    while { row <= limit } do {
        var total := 0
        var column := row
        while { column <= limit } do {
            total := total + ((row * column) % 11)
            column := column + 2
        }
        checksum := harness.mix(checksum, total)
        row := row + 1
    }
    checksum
}

harness.measure { size -> tabulate(size) } full 7000 giving 816614 small 20 giving 315850
