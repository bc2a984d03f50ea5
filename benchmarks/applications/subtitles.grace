// Converts films' subtitle files for television: parses the cues, drops damaged ones, strips tags
// and sound effects, changes the frame rate, rebalances the lines, and writes the files again.

def scale = 230

def BadCue = UserException.refine "BadCue"

var seed := 1927
method below(limit) {
    seed := (seed * 16807) % 2147483647
    seed % limit
}
method anyOf(choices) { choices.at(1 + below(choices.size)) }

def vocabulary = ("i you we never always told the inspector about that night train letter " ++
    "where is my brother café must leave before morning nobody knows what happened here").split " "
def speakers = ["ANNA", "MAX", "PORTER", "INSPECTOR"]
def noises = ["[door slams]", "[sighs]", "[distant whistle]"]

method pad(number) to(width) {
    def digits = number.asString
    ("0" * (width - digits.size)) ++ digits
}

method stamp(time) {
    def seconds = time ÷ 1000
    def clock = "{pad(seconds ÷ 3600) to 2}:{pad((seconds ÷ 60) % 60) to 2}"
    "{clock}:{pad(seconds % 60) to 2},{pad(time % 1000) to 3}"
}

method sentence {
    var text := anyOf(vocabulary).capitalized
    repeat (1 + below 6) times {
        def word = anyOf(vocabulary)
        text := text ++ " " ++ (if (below 12 == 0) then { "<i>{word}</i>" } else { word })
    }
    text ++ anyOf [".", ".", "?", "!", "..."]
}

method script {
    var file := ""
    var time := 0
    for (1..400) do { number ->
        def start = time + below 4000
        time := start + 900 + below 3000
        var timing := "{stamp(start)} --> {stamp(time)}"
        var speech := sentence
        match (below 50)
            case { 0 -> timing := timing.replace "-->" with "->" }
            case { 1 -> timing := timing.replace "," with "" }
            case { 2 -> timing := "{stamp(time)} --> {stamp(start)}" }
            case { 3 | 4 -> speech := anyOf(noises) }
            case { (>4) & (<12) -> speech := "{anyOf(speakers)}: {speech}" }
            case { (≥12) & (<16) -> speech := "{anyOf(noises)} {speech}" }
            case { (≥30) -> speech := speech ++ "\n" ++ sentence }
            else { done }
        file := file ++ "{number}\n{timing}\n{speech}\n\n"
    }
    file
}

class cueFrom(begins) to(ends) saying(words) {
    var start is public := begins
    var end is public := ends
    def text is public = words
}

method timeIn(text) {
    def parts = text.trim.replace "," with ":".split ":"
    if (parts.size != 4) then { BadCue.raise "malformed time" }
    def fields = parts.map { each -> each.asNumber } >> list
    ((fields.first * 60 + fields.second) * 60 + fields.third) * 1000 + fields.fourth
}

method strip(text) from(opener) to(closer) {
    var result := ""
    var inside := false
    for (text) do { c ->
        if (c == opener) then {
            inside := true
        } elseif { c == closer } then {
            inside := false
        } elseif { !inside } then {
            result := result ++ c
        }
    }
    result
}

method clean(line) {
    def bare = strip(strip(line) from "<" to ">") from "[" to "]"
    def colon = bare.indexOf ":"
    if (colon > 0) then {
        def label = bare.substringFrom 1 to(colon - 1)
        if (label == label.asUpper) then { return "- " ++ bare.substringFrom(colon + 1).trim }
    }
    bare.trim
}

method parseCue(block) {
    def lines = block.split "\n"
    def times = lines.second.split "-->"
    if (times.size != 2) then { BadCue.raise "no arrow" }
    def start = timeIn(times.first)
    def end = timeIn(times.second)
    if (end <= start) then { BadCue.raise "ends before it starts" }
    var text := ""
    for (3..lines.size) do { i -> text := text ++ " " ++ clean(lines.at(i)) }
    if (text.trim.isEmpty) then { BadCue.raise "nothing spoken" }
    cueFrom(start) to(end) saying(text.trim)
}

// Breaks a long text at the space nearest its middle, or at the end of a sentence near there.
method balance(text) {
    if (text.size <= 37) then { return text }
    var best := 0
    var leastCost := infinity
    var space := text.indexOf " "
    while { space > 0 } do {
        def bonus = if (".?!".contains(text.at(space - 1))) then { 8 } else { 0 }
        def cost = (space - text.size / 2).abs - bonus
        if (cost < leastCost) then {
            best := space
            leastCost := cost
        }
        space := text.indexOf " " startingAt(space + 1)
    }
    text.substringFrom 1 to(best - 1) ++ "\n" ++ text.substringFrom(best + 1)
}

def dropped = dictionary.empty
var kept := 0
var lengthened := 0
var written := 0
var sample := ""
repeat (scale) times {
    def cues = list.empty
    for (script.trim.split "\n\n") do { entry ->
        try {
            cues.add(parseCue(entry))
        } catch { problem: BadCue ->
            dropped.at(problem.message) put(1 + dropped.at(problem.message) ifAbsent { 0 })
        }
    }
    for (cues) do { cue ->
        cue.start := (cue.start * 24) ÷ 25
        cue.end := (cue.end * 24) ÷ 25
    }
    var output := ""
    cues.keysAndValuesDo { n, cue ->
        def latest = if (n < cues.size) then { cues.at(n + 1).start - 80 } else { infinity }
        def readBy = min(latest, cue.start + 60 * cue.text.size)
        if (readBy > cue.end) then {
            cue.end := readBy
            lengthened := lengthened + 1
        }
        sample := "{n}\n{stamp(cue.start)} --> {stamp(cue.end)}\n{balance(cue.text)}"
        output := output ++ sample ++ "\n\n"
    }
    kept := kept + cues.size
    written := written + output.size
}
print "{kept} cues kept, {lengthened} lengthened, {written} characters written"
for (dropped.keys.sorted) do { reason -> print "{reason}: {dropped.at(reason)}" }
print(sample)
