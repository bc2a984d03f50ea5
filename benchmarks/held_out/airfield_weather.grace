// Decodes airfield weather reports in the METAR code, rejects the garbled ones, reads the rest out
// in plain words, and counts how often each airfield was fit for visual flight.

def scale = 370

var seed := 1968
method roll(sides) {
    seed := (seed * 16807) % 2147483647
    1 + (seed % sides)
}
method pick(choices) { choices.at(roll(choices.size)) }

def Garbled = UserException.refine "Garbled"
def Implausible = Garbled.refine "Implausible"

def stations = ["EGLL", "EHAM", "LFPG", "EDDF", "LSZH", "ENGM", "EIDW", "LEMD"]
def covers = ["FEW", "SCT", "BKN", "OVC"]
def phenomena = dictionary [
    "RA"::"rain", "SN"::"snow", "DZ"::"drizzle", "FG"::"fog", "BR"::"mist", "SH"::"showers of",
    "TS"::"thunder and", "FZ"::"freezing"
]

method pad(number, width) {
    def digits = number.asString
    ("0" * (width - digits.size)) ++ digits
}
method celsius(t) { if (t < 0) then { "M" ++ pad(-t, 2) } else { pad(t, 2) } }

method randomReport {
    var text := "{pick(stations)} {pad(roll 28, 2)}{pad(roll 24 - 1, 2)}50Z "
    def knots = roll 25
    text := text ++ pad(10 * roll 36, 3) ++ pad(knots, 2)
    if (roll 5 == 1) then { text := text ++ "G" ++ pad(knots + 9 + roll 10, 2) }
    text := text ++ "KT " ++ (if (roll 3 == 1) then { pad(100 * roll 80, 4) } else { "9999" })
    if (roll 3 == 1) then {
        text := text ++ pick [" ", " -", " +"] ++ pick ["RA", "SHRA", "TSRA", "SN", "FZDZ", "BR"]
    }
    var height := 0
    repeat (roll 4 - 1) times {
        height := height + roll 30
        text := text ++ " " ++ pick(covers) ++ pad(height, 3)
    }
    def warmth = roll 36 - 9
    text := "{text} {celsius(warmth)}/{celsius(warmth + 2 - roll 12)} Q{pad(980 + roll 55, 4)}"
    if (roll 15 > 1) then { return text }
    def place = 5 + roll(text.size - 5)
    text.substringFrom 1 to(place - 1) ++ "#" ++ text.substringFrom(place + 1)
}

method numberIn(group) from(start) size(count) {
    def digits = group.substringFrom(start) size(count)
    if ((digits.size < count) || { digits.allSatisfy { c -> c.startsWithDigit }.not }) then {
        Garbled.raise "digits expected" with(group)
    }
    digits.asNumber
}

method degreesIn(group) {
    if (group.startsWith "M") then {
        -(numberIn(group) from 2 size 2)
    } else {
        numberIn(group) from 1 size 2
    }
}

method weatherIn(group) {
    var words := match (group.first)
        case { "-" -> " light" }
        case { "+" -> " heavy" }
        else { "" }
    var place := if (words.isEmpty) then { 1 } else { 2 }
    while { place ≤ group.size } do {
        def code = group.substringFrom(place) size 2
        words := words ++ " " ++ phenomena.at(code) ifAbsent {
            Garbled.raise "unknown group" with(group)
        }
        place := place + 2
    }
    words
}

class decode(text) {
    def groups = text.split " "
    def station is public = groups.removeFirst
    var gust is readable := 0
    var visibility := 9999
    var cloudBase := infinity
    var spoken is readable := station

    for (groups) do { group -> spoken := spoken ++ "," ++ read(group) }

    method read(group) is confidential {
        if (group.endsWith "KT") then {
            def bearing = numberIn(group) from 1 size 3
            def knots = numberIn(group) from 4 size 2
            gust := if (group.contains "G") then { numberIn(group) from 7 size 2 } else { knots }
            " wind {bearing} degrees {knots} knots"
        } elseif { (group.size == 7) && { group.endsWith "Z" } } then {
            " at {numberIn(group) from 3 size 4} hours"
        } elseif { group.contains "/" } then {
            def halves = group.split "/"
            def warmth = degreesIn(halves.first)
            def dewPoint = degreesIn(halves.second)
            if (dewPoint > warmth) then { Implausible.raise "dew point too high" with(group) }
            " temperature {warmth} dew point {dewPoint}"
        } elseif { group.startsWith "Q" } then {
            " pressure {numberIn(group) from 2 size 4}"
        } elseif { group.startsWithDigit } then {
            visibility := numberIn(group) from 1 size 4
            " visibility {visibility} metres"
        } else {
            match (group.substringFrom 1 size 3)
                case { "FEW" | "SCT" -> " cloud at {100 * numberIn(group) from 4 size 3} feet" }
                case { "BKN" | "OVC" ->
                    def feet = 100 * numberIn(group) from 4 size 3
                    cloudBase := min(cloudBase, feet)
                    " ceiling {feet} feet"
                }
                else { weatherIn(group) }
        }
    }
    method category {
        if ((cloudBase < 1000) || (visibility < 5000)) then { return "instrument" }
        if ((cloudBase ≤ 3000) || (visibility ≤ 8000)) then { "marginal" } else { "visual" }
    }
}

method count(key) in(tally) { tally.at(key) put(tally.at(key) ifAbsent { 0 } + 1) }

def categories = dictionary.empty
def faults = dictionary.empty
var letters := 0
var windiest := decode "NONE"
repeat (scale * 500) times {
    try {
        def report = decode(randomReport)
        count "{report.station} {report.category}" in(categories)
        letters := letters + report.spoken.size
        if (report.gust > windiest.gust) then { windiest := report }
    } catch { problem: Implausible ->
        count "implausible" in(faults)
    } catch { problem: Garbled ->
        count(problem.message) in(faults)
    }
}
for (stations.sorted) do { code ->
    def visual = categories.at "{code} visual" ifAbsent { 0 }
    def instrument = categories.at "{code} instrument" ifAbsent { 0 }
    print "{code}: {visual} visual, {instrument} instrument"
}
faults.keysAndValuesDo { fault, number -> print "{fault}: {number}" }
print "{letters} letters read out"
print(windiest.spoken)
