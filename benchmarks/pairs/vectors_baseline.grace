// The loops of vectors.grace, counting down. They are unrolled, but not vectorised.
import "../harness" as harness
import "packed" as packed

def count = 1000
def signal = packed.doubles.withAll((1..count).map { index -> index / 8 })
def levels = packed.integers.withAll((1..count).map { index -> (index * 37) % 1000 })
def pixels = packed.bytes.withAll((1..count).map { index -> index % 256 })

method addScaled(factor, from, to) {
    for (from.size.downTo 1) do { i -> to.at(i) put(factor * from.at(i) + to.at(i)) }
}

method raiseAndClip(amount, from, to) {
    for (from.size.downTo 1) do { i -> to.at(i) put(min(from.at(i) + amount, 900)) }
}

method brighten(amount, from, to) {
    for (from.size.downTo 1) do { i -> to.at(i) put((from.at(i) + amount) ÷ 2) }
}

method sumOf(from) {
    var total := 0
    for (from.size.downTo 1) do { i -> total := total + from.at(i) }
    total
}

method process(rounds) {
    def mixed = packed.doubles.new(count)
    def clipped = packed.integers.new(count)
    def shaded = packed.bytes.new(count)
    var checksum := 0
    for (1..rounds) do { round ->
        addScaled(0.5, signal, mixed)
        raiseAndClip(round % 100, levels, clipped)
        brighten(round % 256, pixels, shaded)
        checksum := harness.mix(checksum, sumOf(clipped) + shaded.last)
    }
    harness.mix(checksum, mixed.last.floor)
}

harness.measure { size -> process(size) } full 15000 giving 836209 small 20 giving 832177
