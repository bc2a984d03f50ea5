// Lets drops fall on a still pond, and follows the ripples with the wave equation on a grid of nested lists.

def scale = 340
def side = 200

method stillWater {
    (1..side).map { _ -> (1..side).map { _ -> 0 } >> list } >> list
}

// Overwrites the heights of the last moment with those of the next.
method advance(present, past) {
    for (2..(side - 1)) do { y ->
        def north = present.at(y - 1)
        def row = present.at(y)
        def south = present.at(y + 1)
        def target = past.at(y)
        for (2..(side - 1)) do { x ->
            def around = north.at(x) + south.at(x) + row.at(x - 1) + row.at(x + 1)
            target.at(x) put((around / 2 - target.at(x)) * 0.995)
        }
    }
}

var heights := stillWater
var earlier := stillWater
for (1..scale) do { drop ->
    heights.at(((drop * 71) % (side - 2)) + 2).at(((drop * 113) % (side - 2)) + 2) put(-50)
    repeat 15 times {
        advance(heights, earlier)
        def latest = earlier
        earlier := heights
        heights := latest
    }
}

var energy := 0
for (heights) do { row -> for (row) do { height -> energy := energy + height * height } }
print "energy {energy.asStringDecimals 3}"
