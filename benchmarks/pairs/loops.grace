// A user-defined loop. loops_baseline.grace does the same work with `while`.
import "../harness" as harness

method from(low) to(high) by(step) do(action) {
    var index := low
    while { index <= high } do {
        action.apply(index)
        index := index + step
    }
}

method tabulate(limit) {
    var checksum := 0
    from 1 to(limit) by 1 do { row ->
        var total := 0
        from(row) to(limit) by 2 do { column -> total := total + ((row * column) % 11) }
        checksum := harness.mix(checksum, total)
    }
    checksum
}

harness.measure { size -> tabulate(size) } full 7000 giving 816614 small 20 giving 315850
