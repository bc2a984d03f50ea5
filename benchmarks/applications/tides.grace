// Fits harmonic constituents to two months of a harbour's tide gauge, predicts the next month's
// high and low waters, and counts the hours in which a ship could cross the bar.

def scale = 160

var seed := 1872
method chance {
    seed := (seed * 69621) % 2147483647
    seed / 2147483647
}

// The speed is in degrees an hour, and the typical amplitude in metres.
class constituent(label) speed(degrees) typical(metres) {
    def name is public = label
    def speed is public = degrees * π / 180
    def typical is public = metres
}

def constituents = [
    constituent "M2" speed 28.984104 typical 1.8,
    constituent "S2" speed 30 typical 0.6,
    constituent "N2" speed 28.43973 typical 0.35,
    constituent "K1" speed 15.041069 typical 0.2,
    constituent "O1" speed 13.943036 typical 0.15,
    constituent "M4" speed 57.968208 typical 0.1
]

class wave(source) {
    def speed is public = source.speed
    var inPhase is public := 0
    var quadrature is public := 0

    method amplitude { (inPhase * inPhase + quadrature * quadrature).sqrt }
    method heightAt(hour) { inPhase * (speed * hour).cos + quadrature * (speed * hour).sin }
    method rateAt(hour) { speed * (quadrature * (speed * hour).cos - inPhase * (speed * hour).sin) }
}

class tideAbout(meanLevel) {
    def waves is public = constituents.map { each -> wave(each) } >> list

    method heightAt(hour) {
        var height := meanLevel
        for (waves) do { each -> height := height + each.heightAt(hour) }
        height
    }
    method rateAt(hour) {
        var rate := 0
        for (waves) do { each -> rate := rate + each.rateAt(hour) }
        rate
    }
}

method randomHarbour {
    def tide = tideAbout(3 + chance)
    for (tide.waves) and (constituents) do { each, source ->
        def amplitude = source.typical * (0.5 + chance)
        def phase = 2 * π * chance
        each.inPhase := amplitude * phase.cos
        each.quadrature := amplitude * phase.sin
    }
    tide
}

// Hourly readings, disturbed by a surge that the weather builds up and lets go.
method gaugeOf(tide) hours(count) {
    def readings = list.empty
    var surge := 0
    for (1..count) do { hour ->
        surge := 0.95 * surge + 0.1 * (chance - 0.5)
        readings.add(tide.heightAt(hour) + surge)
    }
    readings
}

// Each wave in turn takes what it can explain from the residue, until little changes.
method fit(readings) {
    def count = readings.size
    def mean = (readings.fold { sum, each -> sum + each } startingWith 0) / count
    def residue = readings.map { each -> each - mean } >> list
    def tide = tideAbout(mean)
    var change
    do {
        change := 0
        for (tide.waves) do { each ->
            var a := 0
            var b := 0
            for (1..count) do { hour ->
                a := a + residue.at(hour) * (each.speed * hour).cos
                b := b + residue.at(hour) * (each.speed * hour).sin
            }
            a := 2 * a / count
            b := 2 * b / count
            for (1..count) do { hour ->
                def explained = a * (each.speed * hour).cos + b * (each.speed * hour).sin
                residue.at(hour) put(residue.at(hour) - explained)
            }
            each.inPhase := each.inPhase + a
            each.quadrature := each.quadrature + b
            change := max(change, a.abs + b.abs)
        }
    } while { change > 0.001 }
    tide
}

method zeroOf(curve) between(start) and(end) {
    var low := start
    var high := end
    def startsAbove = curve.apply(low) > 0
    while { (high - low) > 0.002 } do {
        def mid = (low + high) / 2
        if ((curve.apply(mid) > 0) == startsAbove) then { low := mid } else { high := mid }
    }
    (low + high) / 2
}

method zerosOf(curve) from(start) to(end) {
    def times = list.empty
    var before := curve.apply(start)
    for ((start + 1)..end) do { hour ->
        def now = curve.apply(hour)
        if ((before * now) < 0) then { times.add(zeroOf(curve) between(hour - 1) and(hour)) }
        before := now
    }
    times
}

var turns := 0
var highest := 0
var totalMiss := 0
var openHours := 0
var lunarAmplitude := 0
repeat (scale) times {
    def actual = randomHarbour
    def model = fit(gaugeOf(actual) hours 1440)
    lunarAmplitude := lunarAmplitude + model.waves.first.amplitude
    for (zerosOf { t -> model.rateAt(t) } from 1440 to 2160) do { time ->
        def predicted = model.heightAt(time)
        turns := turns + 1
        highest := max(highest, predicted)
        totalMiss := totalMiss + (predicted - actual.heightAt(time)).abs
    }
    var opened := 1440
    for (zerosOf { t -> model.heightAt(t) - 4.2 } from 1440 to 2160) do { time ->
        if (model.rateAt(time) > 0) then {
            opened := time
        } else {
            openHours := openHours + time - opened
        }
    }
}
print "high and low waters {turns}"
print "highest {highest.asStringDecimals 3} m"
print "mean miss {(1000 * totalMiss / turns).asStringDecimals 2} mm"
print "mean {constituents.first.name} amplitude {(lunarAmplitude / scale).asStringDecimals 3} m"
print "bar open {openHours.rounded} hours"
