// Measures the energy, clipping and level crossings of sound clips that are kept in primitive arrays.

def scale = 150

method clipOfPitch(pitch) {
    def samples = primitiveArray.new 8000
    for (0..7999) do { i -> samples.at(i) put(((i * pitch) % 2001) - 1000) }
    samples
}

method energyOf(samples) {
    var sum := 0
    samples.do { sample -> sum := sum + sample.abs }
    sum
}

method countIn(samples) louderThan(limit) {
    var count := 0
    for (samples) do { sample -> if (sample.abs > limit) then { count := count + 1 } }
    count
}

method crossingsIn(samples) of(level) {
    var count := 0
    var previous := level
    samples.do { sample ->
        if ((previous < level) && (sample ≥ level)) then { count := count + 1 }
        previous := sample
    }
    count
}

def clips = (1..16).map { n -> clipOfPitch(n * 11) } >> list
var energy := 0
var clipped := 0
var crossings := 0
for (1..scale) do { level ->
    for (clips) do { clip ->
        energy := energy + energyOf(clip)
        clipped := clipped + countIn(clip) louderThan(1000 - level)
        crossings := crossings + crossingsIn(clip) of(level - 1)
    }
}
print "energy {energy}, {clipped} samples clipped, {crossings} crossings"
