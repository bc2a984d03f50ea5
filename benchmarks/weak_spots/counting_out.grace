// Plays counting-out games in a ring of linked children, following one link for each syllable of the rhyme.

def scale = 150

class child(place) {
    def number is public = place
    var neighbour is public := self
}

// Answers the last child, whose neighbour is the first.
method ringOf(size) {
    def first = child 1
    var last := first
    for (2..size) do { place ->
        last.neighbour := child(place)
        last := last.neighbour
    }
    last.neighbour := first
    last
}

method winnerAmong(size) counting(syllables) {
    var current := ringOf(size)
    while { current.neighbour.number ≠ current.number } do {
        repeat (syllables - 1) times { current := current.neighbour }
        current.neighbour := current.neighbour.neighbour
    }
    current.number
}

var checksum := 0
for (1..(scale * 10)) do { game ->
    checksum := (checksum * 31 + winnerAmong(1000 + (game % 200)) counting(100 + (game % 57))) % 1000003
}
print "checksum of the winners {checksum}"
