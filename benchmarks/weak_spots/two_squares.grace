// Marks the sums of two squares in a very long list of Booleans, and finds the widest gap between them.

def scale = 280
def limit = scale * 250000

def isSum = list.empty
repeat (limit) times { isSum.add(false) }

for (1..limit.sqrt.floor) do { larger ->
    def square = larger * larger
    for (0..min(larger, (limit - square).sqrt.floor)) do { smaller ->
        isSum.at(square + smaller * smaller) put(true)
    }
}

var count := 0
var previous := 0
var widest := 0
for (1..limit) do { n ->
    if (isSum.at(n)) then {
        count := count + 1
        widest := max(widest, n - previous)
        previous := n
    }
}
print "{count} sums up to {limit}, at most {widest} apart"
