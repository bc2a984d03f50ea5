// Proofreads knitting patterns: parses rows such as "k2, (yo, k2tog) x3, p1", works them on the
// stitches of the row before, draws the chart, and reports the rows that cannot be knitted.

def scale = 640

def PatternFault = UserException.refine "PatternFault"
def Misprint = PatternFault.refine "Misprint"
def Miscount = PatternFault.refine "Miscount"

var seed := 1589
method below(limit) {
    seed := (seed * 16807) % 2147483647
    seed % limit
}

class needlesWith(castOn) {
    var left is readable := castOn
    var right is readable := 0
    var chart is readable := ""

    method take(taken) make(made) drawing(symbol) {
        if (taken > left) then { Miscount.raise "too few stitches" with(taken - left) }
        left := left - taken
        right := right + made
        chart := chart ++ symbol
    }
}

class stitch(symbol) takes(taken) makes(made) {
    method workOn(needles) { needles.take(taken) make(made) drawing(symbol) }
}

class group(steps) times(count) {
    method workOn(needles) {
        repeat (count) times { steps.do { step -> step.workOn(needles) } }
    }
}

method stitchNamed(name) {
    match (name)
        case { "k" -> stitch "|" takes 1 makes 1 }
        case { "p" -> stitch "-" takes 1 makes 1 }
        case { "sl" -> stitch "v" takes 1 makes 1 }
        case { "yo" -> stitch "o" takes 0 makes 1 }
        case { "kfb" -> stitch "Y" takes 1 makes 2 }
        case { "k2tog" | "p2tog" -> stitch "/" takes 2 makes 1 }
        case { "ssk" -> stitch "\\" takes 2 makes 1 }
        case { "cdd" -> stitch "A" takes 3 makes 1 }
        else { Misprint.raise "unknown stitch" with(name) }
}

class readerOf(text) {
    var position := 1

    method peek { if (position > text.size) then { "" } else { text.at(position) } }
    method accept(mark) {
        while { peek == " " } do { position := position + 1 }
        if (peek != mark) then { return false }
        position := position + 1
        true
    }
    method word {
        def start = position
        while { peek.startsWithLetter || { peek.startsWithDigit } } do { position := position + 1 }
        text.substringFrom(start) to(position - 1)
    }
    method step {
        if (accept "(") then {
            def inner = steps
            if (!(accept ")")) then { Misprint.raise "unclosed bracket" with(text) }
            if (!(accept "x")) then { Misprint.raise "no repeat count" with(text) }
            return group(inner) times(word.asNumber)
        }
        def token = word
        var end := token.size
        while { (end > 0) && { token.at(end).startsWithDigit } } do { end := end - 1 }
        def basic = stitchNamed(token.substringFrom 1 to(end))
        if (end == token.size) then { return basic }
        group [basic] times(token.substringFrom(end + 1).asNumber)
    }
    method steps {
        def found = list [step]
        while { accept "," } do { found.add(step) }
        found
    }
    method row {
        def found = steps
        if (position <= text.size) then { Misprint.raise "stray text" with(text) }
        group(found) times 1
    }
}

// Each motif goes with the number of stitches that it uses.
def motifs = [
    "k2, p2"::4, "yo, k2tog"::2, "ssk, yo, k1"::3, "yo, cdd, yo, k3"::6, "sl1, k3"::4,
    "(k1, p1) x2, k4"::8, "kfb, p2, p2tog"::5, "(yo, ssk) x2, k1, (k2tog, yo) x2"::9
]

method writeRow(width) {
    var text := "k2"
    var remaining := width - 4
    while { remaining >= 18 } do {
        def motif = motifs.at(below(motifs.size) + 1)
        def count = 1 + below(min(4, remaining ÷ motif.value))
        text := text ++ ", ({motif.key}) x{count}"
        remaining := remaining - count * motif.value
    }
    if (remaining > 0) then { text := text ++ ", p{remaining}" }
    match (below 60)
        case { 0 -> text.replace "yo" with "oy" ++ ", k2" }
        case { 1 -> text.replace ") x" with ") " ++ ", k2" }
        case { 2 -> text ++ ", k5" }
        case { 3 -> text ++ ", k1" }
        case { 4 | 5 | 6 -> text ++ ", kfb, k1" }
        case { 7 | 8 | 9 -> text ++ ", k2tog" }
        else { text ++ ", k2" }
}

def faults = dictionary.empty
var rowsKnitted := 0
var stitchesMade := 0
var eyelets := 0
var stitchesAdrift := 0
var lastChart := ""

method note(fault) { faults.at(fault.message) put(faults.at(fault.message) ifAbsent { 0 } + 1) }

repeat (scale) times {
    var live := 50 + below 40
    repeat 120 times {
        try {
            def work = needlesWith(live)
            readerOf(writeRow(live)).row.workOn(work)
            if (work.left > 0) then { Miscount.raise "stitches left over" with(work.left) }
            live := work.right
            rowsKnitted := rowsKnitted + 1
            stitchesMade := stitchesMade + live
            eyelets := eyelets + work.chart.filter { symbol -> symbol == "o" }.size
            lastChart := work.chart
        } catch { fault: Miscount ->
            note(fault)
            stitchesAdrift := stitchesAdrift + fault.data
        } catch { fault: Misprint ->
            note(fault)
        }
    }
}
print "rows {rowsKnitted}, stitches {stitchesMade}, eyelets {eyelets}, adrift {stitchesAdrift}"
for (faults.keys.sorted) do { message -> print "{message}: {faults.at(message)}" }
print(lastChart)
