// Lists the prime juggling patterns for three to five balls in siteswap notation, from the graph
// of states, then checks patterns that jugglers have typed and finds ways into the valid ones.

def scale = 3400

def highestThrow = 9
def digits = "0123456789"

var seed := 1985
method roll(sides) {
    seed := (seed * 16807) % 2147483647
    1 + (seed % sides)
}

def BadPattern = UserException.refine "BadPattern"

// A state has one bit for each coming beat, set if a ball lands on that beat.
method groundState(balls) { 1.bitShiftLeft(balls) - 1 }

method throwsFrom(state) do(action) {
    def shifted = state.bitShiftRight 1
    if (state.isEven) then { return action.apply(0, shifted) }
    for (1..highestThrow) do { height ->
        def landing = 1.bitShiftLeft(height - 1)
        if (shifted.bitAnd(landing) == 0) then { action.apply(height, shifted.bitOr(landing)) }
    }
}

method ballsIn(state) {
    var count := 0
    var rest := state
    while { rest > 0 } do {
        rest := rest.bitAnd(rest - 1)
        count := count + 1
    }
    count
}

method written(throws) { throws.fold { text, each -> text ++ digits.at(each + 1) } startingWith "" }

// A pattern is named by the rotation of it that sorts last.
method canonical(text) {
    def twice = text ++ text
    var best := text
    for (2..text.size) do { start ->
        def rotation = twice.substringFrom(start) size(text.size)
        if (rotation > best) then { best := rotation }
    }
    best
}

// The patterns that pass through no state twice, each found from the lowest of its states.
class repertoireOf(balls) period(period) {
    def patterns is public = set.empty
    def throws = list.empty
    def visited = set.empty

    for (1..(1.bitShiftLeft(highestThrow) - 1)) do { start ->
        if (ballsIn(start) == balls) then { extend(start) towards(start) }
    }

    method extend(state) towards(start) is confidential {
        visited.add(state)
        throwsFrom(state) do { height, next ->
            throws.addLast(height)
            if (throws.size == period) then {
                if (next == start) then { patterns.add(canonical(written(throws))) }
            } elseif { (next > start) && { visited.contains(next).not } } then {
                extend(next) towards(start)
            }
            throws.removeLast
        }
        visited.remove(state)
    }
}

// Answers the state in which the pattern begins.
method check(text) {
    def throws = text.map { c -> c.asNumber } >> list
    def period = throws.size
    def total = throws.fold { sum, each -> sum + each } startingWith 0
    if ((total % period) ≠ 0) then { BadPattern.raise "no whole number of balls" }
    def taken = list.withSize(period) filledWith(false)
    var state := 0
    throws.keysAndValuesDo { beat, height ->
        def slot = 1 + ((beat + height) % period)
        if (taken.at(slot)) then { BadPattern.raise "two balls land together" }
        taken.at(slot) put(true)
        var landing := beat - 1 + height - period
        while { landing ≥ 0 } do {
            state := state.bitOr(1.bitShiftLeft(landing))
            landing := landing - period
        }
    }
    state
}

// The shortest run of throws that leads from one state to another.
method routeFrom(start) to(goal) {
    def routes = dictionary [start::""]
    def queue = list [start]
    while { routes.containsKey(goal).not } do {
        def state = queue.removeFirst
        throwsFrom(state) do { height, next ->
            if (routes.containsKey(next).not) then {
                routes.at(next) put(routes.at(state) ++ height)
                queue.addLast(next)
            }
        }
    }
    routes.at(goal)
}

def book = list.empty
for (3..5) do { balls ->
    for (3..6) do { period -> book.addAll(repertoireOf(balls) period(period).patterns) }
}
book.sort

// One pattern in ten is copied with a wrong digit.
method typed(text) {
    if (roll 10 > 1) then { return text }
    def place = roll(text.size)
    text.substringFrom 1 to(place - 1) ++ digits.at(roll 10) ++ text.substringFrom(place + 1)
}

def verdicts = dictionary.empty
var linkingThrows := 0
var longest := ""
repeat (100 * scale) times {
    def text = typed(book.at(roll(book.size)))
    def verdict = try {
        def state = check(text)
        def ground = groundState(ballsIn(state))
        def entry = routeFrom(ground) to(state)
        def exit = routeFrom(state) to(ground)
        def routine = "{entry} ({text}) {exit}"
        linkingThrows := linkingThrows + entry.size + exit.size
        if (routine.size > longest.size) then { longest := routine }
        if (state == ground) then { "ground state" } else { "excited" }
    } catch { problem: BadPattern ->
        problem.message
    }
    verdicts.at(verdict) put(verdicts.at(verdict) ifAbsent { 0 } + 1)
}
print "{book.size} patterns, from {book.first} to {book.last}"
verdicts.keysAndValuesDo { verdict, count -> print "{verdict}: {count}" }
print "{linkingThrows} linking throws; the longest routine is {longest}"
