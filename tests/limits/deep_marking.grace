// Each collection finds more references in the stack than one slice of marking looks at. Only when
// marking ends can the memory of the dropped records be given back.
import "io" as io

method residentPages { io.open("/proc/self/statm", "r").read.split " ".second.asNumber }

var records := list.empty
method fill { repeat 400000 times { records.add(list.withSize 100 filledWith 0) } }
method drop { records := list.empty }

var scratch := done
method churn {
    fill
    def pagesWhenFull = residentPages
    drop
    repeat 100000 times { scratch := list.withSize 10000 filledWith 0 }
    if (residentPages < (pagesWhenFull * 0.8)) then { print "most has been given back" }
}

method descend(depth, a, b, c) {
    if (depth == 0) then { churn } else { descend(depth - 1, a, b, c) }
    done
}
descend(100000, [1], [2], [3])
