// List indexing: a sieve, a quicksort, and a table of longest common subsequences.
import "harness" as harness

method listOf(count) copiesOf(value) {
    def result = list.empty
    repeat (count) times { result.add(value) }
    result
}

method countPrimesTo(limit) {
    def isPrime = listOf(limit) copiesOf(true)
    var count := 0
    for (2..limit) do { n ->
        if (isPrime.at(n)) then {
            count := count + 1
            var multiple := n + n
            while { multiple <= limit } do {
                isPrime.at(multiple) put(false)
                multiple := multiple + n
            }
        }
    }
    count
}

method quicksort(items) from(low) to(high) {
    if (low >= high) then { return }
    def pivot = items.at(((low + high) / 2).floor)
    var i := low
    var j := high
    while { i <= j } do {
        while { items.at(i) < pivot } do { i := i + 1 }
        while { items.at(j) > pivot } do { j := j - 1 }
        if (i <= j) then {
            def saved = items.at(i)
            items.at(i) put(items.at(j))
            items.at(j) put(saved)
            i := i + 1
            j := j - 1
        }
    }
    quicksort(items) from(low) to(j)
    quicksort(items) from(i) to(high)
}

method commonLength(left, right) {
    def table = list.empty
    repeat (left.size + 1) times { table.add(listOf(right.size + 1) copiesOf 0) }
    for (left.indices) do { i ->
        def above = table.at(i)
        def row = table.at(i + 1)
        for (right.indices) do { j ->
            if (left.at(i) == right.at(j)) then {
                row.at(j + 1) put(above.at(j) + 1)
            } else {
                row.at(j + 1) put(max(row.at(j), above.at(j + 1)))
            }
        }
    }
    table.last.last
}

method numbers(count) below(limit) from(random) {
    def result = list.empty
    repeat (count) times { result.add(random.below(limit)) }
    result
}

method exercise(scale) {
    def random = harness.randomSeeded 7
    def items = numbers(scale * 100) below 50000 from(random)
    quicksort(items) from 1 to(items.size)
    def order = items.fold { checksum, each -> harness.mix(checksum, each) } startingWith 0
    def common = commonLength(numbers(scale) below 4 from(random), numbers(scale) below 4 from(random))
    order + common + countPrimesTo(scale * 500)
}

harness.measure { size -> exercise(size) } full 1000 giving 530192 small 3 giving 596017
