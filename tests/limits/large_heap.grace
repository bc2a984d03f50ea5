// Builds some 200 MB, shuffles it while it is being marked, drops it, and looks at its own size.
import "io" as io

method residentPages { io.open("/proc/self/statm", "r").read.split " ".second.asNumber }

class record(number) {
    var values is public := list.withSize 100 filledWith(number)
}

method pagesWhileFull {
    def count = 400000
    def records = list.empty
    for (1..count) do { number ->
        records.add(record(number))
        def other = records.at(((number * 7919) % records.size) + 1)
        def moved = other.values
        other.values := records.last.values
        records.last.values := moved
    }
    def total = records.fold { sum, each -> sum + each.values.last } startingWith 0
    if (total == (count * (count + 1) / 2)) then { print "nothing was lost" }
    residentPages
}

def pagesWhenFull = pagesWhileFull
// Nothing of this survives, so the old space does not grow.
var scratch := done
repeat 100000 times { scratch := list.withSize 10000 filledWith 0 }
if (residentPages < (pagesWhenFull * 0.6)) then { print "most has been given back" }
