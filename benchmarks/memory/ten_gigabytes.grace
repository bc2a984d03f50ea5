// Allocates over 10 GB of short-lived objects: 20 iterations of 13 million, each of at least 40 bytes.
// Each is stored in a list for a while, so that no optimiser can remove the allocation.
import "../harness" as harness

class record(a, b, c, d) {
    method total { a + b + c + d }
}

method allocate(count) {
    def recent = list.withAll((1..64).map { _ -> record(0, 0, 0, 0) })
    var checksum := 0
    for (1..count) do { n ->
        def slot = (n % 64) + 1
        checksum := harness.mix(checksum, recent.at(slot).total)
        recent.at(slot) put(record(n, slot, 1, 2))
    }
    checksum
}

harness.measure { size -> allocate(size) } full 13000000 giving 154310 small 200 giving 288568
