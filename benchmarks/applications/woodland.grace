// Grows a mixed wood for a century: trees shade their neighbours, scatter seed and die, and a
// forester thins the stand every ten years. Lengths are in metres.

def scale = 12

def extent = 80
def cellSize = 8

var seed := 1664
method chance {
    seed := (seed * 48271) % 2147483647
    seed / 2147483647
}

trait lightDemanding {
    method vigourIn(light) { light * light }
}
trait shadeBearing {
    method vigourIn(light) { 1.3 * light / (light + 0.3) }
}
trait windSown {
    method seedRange { 25 }
    method seedChance { 0.35 }
}
trait heavySeeded {
    method seedRange { 9 }
    method seedChance { 0.25 }
}

class treeAt(spot) {
    def place is public = spot
    var height is readable := 0.5
    var age is readable := 0
    var stress := 0

    method tallest is abstract
    method pace is abstract
    method lifespan is abstract
    method vigourIn(light) is required
    method density { 0.5 }
    method crown { 0.8 + height * 0.16 }
    method timber { height * height * height / 9000 }
    method isMature { height > (tallest * 0.4) }
    method isDead { (stress > 4) || (age > lifespan) }
    method growIn(light) {
        def vigour = vigourIn(light)
        height := height + pace * vigour * (1 - height / tallest)
        age := age + 1
        stress := if (vigour < 0.3) then { stress + 1 } else { 0 }
    }
}

class birchAt(spot) {
    inherit treeAt(spot)
    use lightDemanding
    use windSown
    method name { "birch" }
    method tallest { 22 }
    method pace { 1.2 }
    method lifespan { 55 }
    method density is override { 0.3 }
    method seedlingAt(other) { birchAt(other) }
}

class oakAt(spot) {
    inherit treeAt(spot) alias narrowCrown = crown
    use lightDemanding
    use heavySeeded
    method name { "oak" }
    method tallest { 32 }
    method pace { 0.7 }
    method lifespan { 400 }
    method crown is override { narrowCrown * 1.25 }
    method seedlingAt(other) { oakAt(other) }
}

class beechAt(spot) {
    inherit treeAt(spot)
    use shadeBearing
    use heavySeeded
    method name { "beech" }
    method tallest { 36 }
    method pace { 0.55 }
    method lifespan { 250 }
    method density is override { 0.8 }
    method seedlingAt(other) { beechAt(other) }
}

method cellOf(spot) { (spot.x / cellSize).floor @ (spot.y / cellSize).floor }
method isInside(spot) { (spot.x >= 0) && (spot.x < extent) && (spot.y >= 0) && (spot.y < extent) }

class mapOf(trees) {
    def cells = dictionary.empty
    for (trees) do { tree ->
        def key = cellOf(tree.place)
        if (cells.containsKey(key)) then {
            cells.at(key).add(tree)
        } else {
            cells.at(key) put(list [tree])
        }
    }

    method near(spot) do(action) {
        def home = cellOf(spot)
        for (-1..1) do { dx ->
            for (-1..1) do { dy -> cells.at(home + (dx @ dy)) ifAbsent { [] }.do(action) }
        }
    }
    method lightAt(spot) above(level) {
        var light := 1
        near(spot) do { tree ->
            if ((tree.height > level) && { tree.place.distanceTo(spot) < tree.crown }) then {
                light := light * (1 - tree.density)
            }
        }
        light
    }
}

class wood {
    var trees is readable := list.empty
    var felled is readable := 0
    var deaths is readable := 0

    repeat 25 times {
        trees.add(birchAt(anywhere)).add(oakAt(anywhere)).add(beechAt(anywhere))
    }

    method anywhere is confidential { (chance * extent) @ (chance * extent) }
    method passYear {
        def canopy = mapOf(trees)
        def lights = trees.map { tree -> canopy.lightAt(tree.place) above(tree.height) } >> list
        for (trees) and (lights) do { tree, light -> tree.growIn(light) }
        def next = trees.filter { tree -> tree.isDead.not } >> list
        deaths := deaths + trees.size - next.size
        for (trees) do { tree ->
            if (tree.isMature && { chance < tree.seedChance }) then {
                def spot = tree.place + ((2 * chance - 1) @ (2 * chance - 1)) * tree.seedRange
                if (isInside(spot) && { (canopy.lightAt(spot) above 0) > 0.15 }) then {
                    next.add(tree.seedlingAt(spot))
                }
            }
        }
        trees := next
    }
    // The forester takes every fifth of the mature trees, beginning with the tallest.
    method thin {
        def standing = list.empty
        var seen := 0
        for (trees.sortedBy { a, b -> b.height.compare(a.height) }) do { tree ->
            if (tree.isMature) then { seen := seen + 1 }
            if (tree.isMature && ((seen % 5) == 1)) then {
                felled := felled + tree.timber
            } else {
                standing.add(tree)
            }
        }
        trees := standing
    }
}

def census = dictionary ["beech"::0, "birch"::0, "oak"::0]
var harvest := 0
var losses := 0
var record := 0
repeat (scale) times {
    def stand = wood
    for (1..100) do { year ->
        stand.passYear
        if ((year % 10) == 0) then { stand.thin }
    }
    harvest := harvest + stand.felled
    losses := losses + stand.deaths
    for (stand.trees) do { each ->
        census.at(each.name) put(census.at(each.name) + 1)
        record := max(record, each.height)
    }
}
census.keysAndValuesDo { species, number -> print "{species} {number}" }
print "timber {harvest.asStringDecimals 2}, deaths {losses}, tallest {record.asStringDecimals 2}"
