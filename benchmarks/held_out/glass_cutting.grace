// Lays out a glazier's orders on stock sheets with edge-to-edge cuts. Each layout is an immutable
// tree of cuts, and the orders are tried in several sequences to find the one that wastes least.

def scale = 500

var seed := 1959
method roll(sides) {
    seed := (seed * 48271) % 2147483647
    1 + (seed % sides)
}

// Sizes are points, in millimetres.
def stock = 3210 @ 2250

method areaOf(extent) { extent.x * extent.y }
method turned(extent) { extent.y @ extent.x }

class pane(size) patterned(hasPattern) {
    def extent is public = size
    method orientations { if (hasPattern) then { [extent] } else { [extent, turned(extent)] } }
}

class blank(extent) {
    // How closely the piece fits: the narrower of the two strips that it would leave.
    method slackFor(piece) {
        def spare = extent - piece
        if ((spare.x < 0) || (spare.y < 0)) then { infinity } else { min(spare.x, spare.y) }
    }
    method with(piece) {
        def spare = extent - piece
        if (spare.x > spare.y) then {
            def strip = cut(piece.x) into(finished) and(blank(piece.x @ spare.y))
            cut(extent.y) into(strip) and(blank(spare.x @ extent.y))
        } else {
            def strip = cut(piece.y) into(finished) and(blank(spare.x @ piece.y))
            cut(extent.x) into(strip) and(blank(extent.x @ spare.y))
        }
    }
    method scoring { 0 }
    method offcutsDo(action) { action.apply(extent) }
}

def finished = object {
    method slackFor(piece) { infinity }
    method scoring { 0 }
    method offcutsDo(action) { }
}

class cut(length) into(near) and(far) {
    method slackFor(piece) { min(near.slackFor(piece), far.slackFor(piece)) }
    method with(piece) {
        if (near.slackFor(piece) ≤ far.slackFor(piece)) then {
            cut(length) into(near.with(piece)) and(far)
        } else {
            cut(length) into(near) and(far.with(piece))
        }
    }
    method scoring { length + near.scoring + far.scoring }
    method offcutsDo(action) {
        near.offcutsDo(action)
        far.offcutsDo(action)
    }
}

method layOut(panes) {
    def sheets = list.empty
    for (panes) do { each ->
        var tightest := infinity
        var chosen := 0
        var piece := each.extent
        for (each.orientations) do { way ->
            sheets.keysAndValuesDo { index, sheet ->
                def slack = sheet.slackFor(way)
                if (slack < tightest) then {
                    tightest := slack
                    chosen := index
                    piece := way
                }
            }
        }
        if (chosen == 0) then {
            sheets.add(blank(stock).with(piece))
        } else {
            sheets.at(chosen) put(sheets.at(chosen).with(piece))
        }
    }
    sheets
}

// An offcut goes back on the rack if it is at least half a metre each way.
method scrapIn(sheets) {
    var scrap := 0
    for (sheets) do { sheet ->
        sheet.offcutsDo { rest ->
            if (min(rest.x, rest.y) < 500) then { scrap := scrap + areaOf(rest) }
        }
    }
    scrap
}

method randomOrders {
    def panes = list.empty
    repeat 30 times {
        def width = 200 + 5 * roll 280
        def height = 200 + 5 * roll 220
        def ordered = pane(width @ height) patterned(roll 6 == 1)
        repeat (roll 4) times { panes.add(ordered) }
    }
    panes
}

def measures = [
    "area"::{ extent -> areaOf(extent) },
    "longer side"::{ extent -> max(extent.x, extent.y) },
    "shorter side"::{ extent -> min(extent.x, extent.y) },
    "diagonal"::{ extent -> extent.dot(extent) },
    "width"::{ extent -> extent.x }
]

def wins = dictionary.withAll(measures.map { each -> each.key :: 0 })
var sheetsUsed := 0
var glassSold := 0
var scrapped := 0
var scored := 0
repeat (scale) times {
    def orders = randomOrders
    def plans = measures.map { each ->
        def measure = each.value
        def queue = orders.sortedBy { a, b -> measure.apply(b.extent) - measure.apply(a.extent) }
        object {
            def name is public = each.key
            def sheets is public = layOut(queue)
            def scrap is public = scrapIn(sheets)
        }
    } >> list
    def best = plans.sortBy { a, b ->
        if (a.sheets.size == b.sheets.size) then {
            a.scrap - b.scrap
        } else {
            a.sheets.size - b.sheets.size
        }
    }.first
    wins.at(best.name) put(wins.at(best.name) + 1)
    sheetsUsed := sheetsUsed + best.sheets.size
    scrapped := scrapped + best.scrap
    glassSold := orders.fold { sum, each -> sum + areaOf(each.extent) } startingWith(glassSold)
    scored := best.sheets.fold { sum, each -> sum + each.scoring } startingWith(scored)
}
def bought = sheetsUsed * areaOf(stock)
print "{sheetsUsed} sheets, {(scored / 1000).rounded} m of cuts"
print "sold {(100 * glassSold / bought).asStringDecimals 2}%"
print "scrapped {(100 * scrapped / bought).asStringDecimals 2}%"
wins.keysAndValuesDo { name, count -> print "by {name}: best {count} times" }
