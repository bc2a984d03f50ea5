// A library's catalogue of about 1 GB, whose titles are lent and replaced in no particular order.
// The longest stall goes to standard error.
import "io" as io
import "sys" as sys

def count = if (sys.argv.contains "small") then { 2000 } else { 4000000 }

class copyOn(shelf') {
    def shelf is public = shelf'
    var loans is public := 0
}

class title(number) {
    def name is public = "collected works, part {number}"
    def copies is public = list [copyOn(number % 900), copyOn(number % 70), copyOn(number % 11)]
}

var lastSeen := sys.elapsedTime
var longestStall := 0
method watchClock(step) {
    if ((step % 500) == 0) then {
        def now = sys.elapsedTime
        longestStall := max(longestStall, now - lastSeen)
        lastSeen := now
    }
}

def catalogue = list.empty
for (1..count) do { number ->
    catalogue.add(title(number))
    watchClock(number)
}

var state := 1931
var checksum := 0
for (1..count) do { step ->
    state := (state * 48271) % 2147483647
    def place = (state % count) + 1
    def lent = catalogue.at(place).copies.at((step % 3) + 1)
    lent.loans := lent.loans + 1
    checksum := (checksum + lent.shelf + lent.loans) % 1000003
    if (step.isEven) then { catalogue.at(place) put(title(count + step)) }
    watchClock(step)
}
print(checksum)
io.error.write "the longest stall was {(longestStall * 1000).ceiling} ms\n"
