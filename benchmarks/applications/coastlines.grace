// Draws ragged islands, generalises their coasts for maps at three scales, and measures what each
// map loses: length of shore, area, and villages that end up in the sea.

def scale = 270

var seed: Number := 1569
method spread(reach: Number) -> Number {
    seed := (seed * 16807) % 2147483647
    reach * (2 * seed / 2147483647 - 1)
}

method cross(a: Point, b: Point) -> Number { a.x * b.y - a.y * b.x }

// A coast is a closed ring: its last point is the same as its first.
method edgesOf(coast: List⟦Point⟧) do(action: Procedure2⟦Point, Point⟧) -> Done {
    for (2..coast.size) do { i -> action.apply(coast.at(i - 1), coast.at(i)) }
}

method roughen(coast: List⟦Point⟧) -> List⟦Point⟧ {
    def result = list [coast.first]
    edgesOf(coast) do { start, end ->
        def along = end - start
        def sideways = (-along.y) @ along.x
        result.add((start + end) / 2 + sideways * spread 0.28)
        result.add(end)
    }
    result
}

method island -> List⟦Point⟧ {
    def corners = [100 @ 0, 50 @ 87, -50 @ 87, -100 @ 0, -50 @ -87, 50 @ -87]
    var coast := corners.map { corner -> corner + (spread 20 @ spread 20) } >> list
    coast.add(coast.first)
    repeat 8 times { coast := roughen(coast) }
    coast
}

method distanceFrom(p: Point) toEdge(start: Point, end: Point) -> Number {
    def along = end - start
    def squared = along.dot(along)
    if (squared == 0) then { return p.distanceTo(start) }
    def share = max(0, min(1, (p - start).dot(along) / squared))
    p.distanceTo(start + along * share)
}

// The method of Douglas and Peucker: keep the point that strays furthest, and look at each side.
method simplify(coast: List⟦Point⟧) within(tolerance: Number) -> List⟦Point⟧ {
    def kept = list [coast.first]
    keepFrom(coast) between 1 and(coast.size) within(tolerance) into(kept)
    kept
}

method keepFrom(coast) between(low) and(high) within(tolerance) into(kept) {
    var furthest := low
    var greatest := 0
    for ((low + 1)..(high - 1)) do { i ->
        def distance = distanceFrom(coast.at(i)) toEdge(coast.at(low), coast.at(high))
        if (distance > greatest) then {
            furthest := i
            greatest := distance
        }
    }
    if (greatest > tolerance) then {
        keepFrom(coast) between(low) and(furthest) within(tolerance) into(kept)
        keepFrom(coast) between(furthest) and(high) within(tolerance) into(kept)
    } else {
        kept.add(coast.at(high))
    }
}

// Cuts every corner off, so that the line looks drawn by hand.
method soften(coast: List⟦Point⟧) -> List⟦Point⟧ {
    def result = list.empty
    edgesOf(coast) do { start, end ->
        result.add(start * 0.75 + end * 0.25)
        result.add(start * 0.25 + end * 0.75)
    }
    result.add(result.first)
}

method shoreOf(coast: List⟦Point⟧) -> Number {
    var total := 0
    edgesOf(coast) do { start, end -> total := total + start.distanceTo(end) }
    total
}

method areaOf(coast: List⟦Point⟧) -> Number {
    var twice := 0
    edgesOf(coast) do { start, end -> twice := twice + cross(start, end) }
    twice.abs / 2
}

method coast(ring: List⟦Point⟧) surrounds(p: Point) -> Boolean {
    var inside := false
    edgesOf(ring) do { start, end ->
        if ((start.y > p.y) != (end.y > p.y)) then {
            def crossing = start.x + (p.y - start.y) / (end.y - start.y) * (end.x - start.x)
            if (p.x < crossing) then { inside := !inside }
        }
    }
    inside
}

method sheetsCovering(coast: List⟦Point⟧) -> Number {
    def sheets: Set⟦Point⟧ = set.empty
    for (coast) do { p -> sheets.add((p.x / 5).floor @ (p.y / 5).floor) }
    sheets.size
}

class edition(title: String) tolerance(limit: Number) {
    var points: Number := 0
    var shoreKept: Number := 0
    var areaError: Number := 0
    var drowned: Number := 0

    method draw(survey: List⟦Point⟧) with(villages: List⟦Point⟧) -> Done {
        def drawn = soften(simplify(survey) within(limit))
        points := points + drawn.size
        shoreKept := shoreKept + shoreOf(drawn) / shoreOf(survey)
        areaError := areaError + (areaOf(drawn) - areaOf(survey)).abs
        for (villages) do { village ->
            if (!(coast(drawn) surrounds(village))) then { drowned := drowned + 1 }
        }
    }
    method asString -> String {
        def shore = (100 * shoreKept / scale).asStringDecimals 2
        def area = (areaError / scale).asStringDecimals 2
        "{title}: {points} points, {shore}% of the shore, area out by {area}, {drowned} drowned"
    }
}

def editions = [
    edition "walking" tolerance 0.2, edition "road" tolerance 1, edition "atlas" tolerance 5
]
var villageCount: Number := 0
var sheetCount: Number := 0
repeat (scale) times {
    def outline = island
    def sites = (1..30).map { n -> outline.at(n * 50) + (spread 3 @ spread 3) }
    def settled = sites.filter { site -> coast(outline) surrounds(site) } >> list
    villageCount := villageCount + settled.size
    sheetCount := sheetCount + sheetsCovering(outline)
    for (editions) do { each -> each.draw(outline) with(settled) }
}
print "{scale} islands, {villageCount} villages, {sheetCount} survey sheets"
for (editions) do { each -> print(each) }
