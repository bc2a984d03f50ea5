// Harmonises hymn tunes in four parts: lists every voicing of the chords that fit each note, and
// finds the path through them that breaks the rules of voice leading least. Pitches are MIDI's.

def scale = 65

var seed := 1685
method pick(choices) {
    seed := (seed * 69069 + 1) % 4294967296
    choices.at(((seed ÷ 65536) % choices.size) + 1)
}

def majorScale = [0, 2, 4, 5, 7, 9, 11]
def numerals = ["I", "ii", "iii", "IV", "V", "vi"]
def successors = dictionary [
    "I"::set ["I", "ii", "iii", "IV", "V", "vi"],
    "ii"::set ["V"],
    "iii"::set ["IV", "vi"],
    "IV"::set ["I", "ii", "V"],
    "V"::set ["I", "vi"],
    "vi"::set ["ii", "IV", "V"]
]

method pitchOf(degree) in(key) { key + 12 * (degree ÷ 7) + majorScale.at((degree % 7) + 1) }

class triadOn(degree) in(key) {
    def numeral is public = numerals.at(degree + 1)
    def tones is public = [0, 2, 4].map { step -> pitchOf(degree + step) in(key) % 12 } >> sequence
    method has(pitch) { tones.contains(pitch % 12) }
    method within(compass) { compass.filter { pitch -> has(pitch) } >> list }
}

class voicing(pitches) of(triad) {
    def parts is public = pitches
    def chord is public = triad
    def awkwardness is public = match (triad.tones.indexOf(pitches.first % 12))
        case { 1 -> 0 }
        case { 2 -> 2 }
        case { 3 -> 7 }
}

method voicingsOf(chord) under(soprano) {
    def found = list.empty
    for (chord.within((soprano - 12)..(soprano - 1))) do { alto ->
        for (chord.within(max(48, alto - 12)..(alto - 1))) do { tenor ->
            for (chord.within(40..min(60, tenor))) do { bass ->
                def parts = [bass, tenor, alto, soprano]
                def sounded = parts.map { pitch -> pitch % 12 } >> set
                if (sounded.size == 3) then { found.add(voicing(parts) of(chord)) }
            }
        }
    }
    found
}

method parallelsFrom(before) to(after) {
    var count := 0
    for (1..3) do { low ->
        for ((low + 1)..4) do { high ->
            def was = (before.at(high) - before.at(low)) % 12
            def now = (after.at(high) - after.at(low)) % 12
            if ((was == now) && ((now == 0) || (now == 7)) && (before.at(low) != after.at(low)))
                then { count := count + 1 }
        }
    }
    count
}

method motionFrom(before) to(after) {
    var total := 0
    for (before) and (after) do { old, new ->
        def leap = (new - old).abs
        total := total + (if ((leap == 6) || (leap > 7)) then { leap * 2 } else { leap })
    }
    total
}

def rules = [
    { a, b -> motionFrom(a.parts) to(b.parts) },
    { a, b -> 30 * parallelsFrom(a.parts) to(b.parts) },
    { a, b ->
        if (successors.at(a.chord.numeral).contains(b.chord.numeral)) then { 0 } else { 15 }
    },
    { a, b -> if (a.chord.numeral == b.chord.numeral) then { 6 } else { 0 } },
    { a, b ->
        def bassMove = b.parts.first - a.parts.first
        def tuneMove = b.parts.last - a.parts.last
        if ((bassMove * tuneMove) > 0) then { 3 } else { 0 }
    }
]

class path(chords) costing(penalty) {
    def voicings is public = chords
    def cost is public = penalty
}

method cheapestWayTo(next) from(paths) {
    var best := paths.first
    var lowest := infinity
    for (paths) do { each ->
        def previous = each.voicings.last
        def cost = rules.fold { sum, rule -> sum + rule.apply(previous, next) }
            startingWith(each.cost)
        if (cost < lowest) then {
            best := each
            lowest := cost
        }
    }
    path(best.voicings.copy.add(next)) costing(lowest + next.awkwardness)
}

method harmonise(tune) in(key) {
    def chords = (0..5).map { degree -> triadOn(degree) in(key) } >> list
    var paths := list.empty
    for (tune) do { note ->
        def options = list.empty
        chords.filter { chord -> chord.has(note) }.do { chord ->
            options.addAll(voicingsOf(chord) under(note))
        }
        paths := options.map { option ->
            if (paths.isEmpty) then {
                path(list.with(option)) costing(option.awkwardness)
            } else {
                cheapestWayTo(option) from(paths)
            }
        } >> list
    }
    paths.sortBy { a, b -> a.cost - b.cost }.first
}

method tuneIn(key) {
    var degree := pick [0, 2, 4]
    (1..32).map { _ ->
        degree := max(0, min(8, degree + pick [-2, -1, -1, -1, 0, 1, 1, 1, 2]))
        pitchOf(degree) in(key)
    } >> list
}

def usage = dictionary.withAll(numerals.map { numeral -> numeral::0 })
var totalPenalty := 0
var lastBassLine := ""
repeat (scale) times {
    def key = pick [62, 63, 64, 65, 67]
    def setting = harmonise(tuneIn(key)) in(key)
    totalPenalty := totalPenalty + setting.cost
    lastBassLine := ""
    setting.voicings.do { each ->
        usage.at(each.chord.numeral) put(usage.at(each.chord.numeral) + 1)
        lastBassLine := lastBassLine ++ " {each.parts.first}"
    }
}
print "tunes {scale}, penalty {totalPenalty}"
usage.keysAndValuesDo { numeral, count -> print "{numeral} {count}" }
print "last bass line{lastBassLine}"
