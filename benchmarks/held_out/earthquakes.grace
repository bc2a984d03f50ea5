// Finds the first arrival of an earthquake in each seismometer's noisy trace, locates the source by
// a shrinking grid search on those times, and estimates its magnitude.

def scale = 600

def rate = 50           // samples a second
def samples = 2500
def waveSpeed = 6       // kilometres a second

var seed := 1906
method chance {
    seed := (seed * 48271) % 2147483647
    seed / 2147483647
}

def stations = [5 @ 10, 50 @ 2, 95 @ 15, 8 @ 55, 48 @ 47, 98 @ 60, 15 @ 95, 70 @ 97]

method distanceFrom(station) to(x, y, depth) {
    def east = station.x - x
    def north = station.y - y
    (east * east + north * north + depth * depth).sqrt
}

// Ground noise and a slow drift, and then the ringing of a damped oscillator.
method traceWithOnset(onset) strength(strength) {
    def trace = list.withSize(samples) filledWith 0
    var drift := 0
    var now := 0
    var before := 0
    for (1..samples) do { i ->
        drift := 0.999 * drift + 0.2 * (chance - 0.5)
        var next := 1.6 * now - 0.97 * before
        if (i == onset) then { next := strength }
        before := now
        now := next
        trace.at(i) put(now + drift + chance - 0.5)
    }
    trace
}

method removeDrift(trace) {
    var lastIn := 0
    var lastOut := 0
    for (1..trace.size) do { i ->
        def sample = trace.at(i)
        lastOut := 0.9 * (lastOut + sample - lastIn)
        lastIn := sample
        trace.at(i) put(lastOut)
    }
}

// The first sample at which the short-term energy far exceeds the long-term, or 0 if none does.
method onsetIn(trace) {
    def short = 10
    def long = 250
    def energy = list.withSize(trace.size + 1) filledWith 0
    for (1..trace.size) do { i -> energy.at(i + 1) put(energy.at(i) + trace.at(i) * trace.at(i)) }
    var i := long + short
    while { i ≤ trace.size } do {
        def recent = (energy.at(i + 1) - energy.at(i + 1 - short)) / short
        def usual = (energy.at(i + 1 - short) - energy.at(i + 1 - short - long)) / long
        if (recent > (5 * usual)) then { return i }
        i := i + 1
    }
    0
}

method peakIn(trace) from(start) {
    var peak := 0
    for (start..min(start + 200, trace.size)) do { i ->
        if (trace.at(i).abs > peak) then { peak := trace.at(i).abs }
    }
    peak
}

class arrivalAt(place) time(seconds) peak(height) {
    def station is public = place
    def time is public = seconds
    def peak is public = height
}

// The variance of the origin times that the arrivals imply for a source at this place.
method misfitOf(arrivals) at(x, y, depth) {
    var total := 0
    var squares := 0
    for (arrivals) do { each ->
        def origin = each.time - distanceFrom(each.station) to(x, y, depth) / waveSpeed
        total := total + origin
        squares := squares + origin * origin
    }
    def mean = total / arrivals.size
    squares / arrivals.size - mean * mean
}

class locate(arrivals) {
    var x is readable := 50
    var y is readable := 50
    var depth is readable := 16
    var step := 12
    var least := infinity
    while { step > 0.05 } do {
        def centreX = x
        def centreY = y
        def centreDepth = depth
        for (-4..4) do { i ->
            for (-4..4) do { j ->
                for (-2..2) do { k ->
                    def z = (centreDepth + k * step / 2).abs
                    def misfit = misfitOf(arrivals) at(centreX + i * step, centreY + j * step, z)
                    if (misfit < least) then {
                        least := misfit
                        x := centreX + i * step
                        y := centreY + j * step
                        depth := z
                    }
                }
            }
        }
        step := step / 2
    }
}

var located := 0
var picks := 0
var totalMiss := 0
var depthMiss := 0
def magnitudes = list.withSize 5 filledWith 0
repeat (scale) times {
    def x = 100 * chance
    def y = 100 * chance
    def depth = 3 + 25 * chance
    def power = 60 / (0.002 + chance)
    def arrivals = list.empty
    for (stations) do { station ->
        def distance = distanceFrom(station) to(x, y, depth)
        def trace = traceWithOnset(((12 + distance / waveSpeed) * rate).rounded)
            strength(power / distance)
        removeDrift(trace)
        def onset = onsetIn(trace)
        if (onset > 0) then {
            arrivals.add(arrivalAt(station) time(onset / rate) peak(peakIn(trace) from(onset)))
        }
    }
    picks := picks + arrivals.size
    if (arrivals.size ≥ 5) then {
        def source = locate(arrivals)
        located := located + 1
        totalMiss := totalMiss + (x @ y).distanceTo(source.x @ source.y)
        depthMiss := depthMiss + (depth - source.depth).abs
        var total := 0
        for (arrivals) do { each ->
            def distance = distanceFrom(each.station) to(source.x, source.y, source.depth)
            total := total + (each.peak * distance).log10
        }
        def band = max(1, min(5, (total / arrivals.size).floor))
        magnitudes.at(band) put(magnitudes.at(band) + 1)
    }
}
print "{picks} arrivals, {located} of {scale} earthquakes located"
print "mean miss {(totalMiss / max(1, located)).asStringDecimals 3} km"
print "mean miss in depth {(depthMiss / max(1, located)).asStringDecimals 3} km"
for (1..5) do { band -> print "magnitude {band}: {magnitudes.at(band)}" }
