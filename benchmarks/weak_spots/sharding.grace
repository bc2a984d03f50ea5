// Spreads records over shards with an add-rotate-xor hash, whose state is three unsigned 32-bit words.

def scale = 140

method plus(x, y) { (x + y).bitShiftRightUnsigned 0 }
method xor(x, y) { x.bitXor(y).bitShiftRightUnsigned 0 }
method rotate(x, bits) { x.bitShiftLeft(bits).bitOr(x.bitShiftRightUnsigned(32 - bits)).bitShiftRightUnsigned 0 }

class hasherWith(salt) {
    var a := 3735928559
    var b := 2654435769
    var c := salt

    method stir {
        a := plus(a, b)
        c := rotate(xor(c, a), 16)
        b := plus(b, c)
        a := rotate(xor(a, b), 11)
        c := plus(c, a)
        b := rotate(xor(b, c), 7)
    }
    method absorb(word) {
        a := xor(a, word)
        stir
    }
    method finish {
        repeat 2 times { stir }
        plus(xor(a, b), c)
    }
}

def loads = (1..64).map { _ -> 0 } >> list
var latest := 0
for (1..(scale * 10000)) do { record ->
    def hasher = hasherWith(latest)
    for (1..12) do { field -> hasher.absorb(plus(record * field, 4000000000)) }
    latest := hasher.finish
    def shard = (latest % loads.size) + 1
    loads.at(shard) put(loads.at(shard) + 1)
}
print "last hash {latest}, loads from {loads.sort.first} to {loads.last}"
