// Fills the heap with small objects, with large ones, and with one that doubles.
class link(rest) { def next = rest }

method fillBy(growth) {
    try {
        var all := 0
        while { true } do { all := growth.apply(all) }
    } catch { _: OutOfMemory -> print "full" }
}

fillBy { all -> link(all) }
fillBy { all -> [all, primitiveArray.new(2e7)] }
fillBy { all -> "λ{all}{all}" }
