// Works out where a telescope is pointing from the stars in its picture. Triangles of bright stars
// are looked up by shape in an index of the catalogue, and each candidate is tested on the rest.

def scale = 2100

def skyWidth = 100
def fieldRadius = 7

var seed := 1609
method chance {
    seed := (seed * 69621) % 2147483647
    seed / 2147483647
}

class starAt(spot) brightness(light) {
    def position is public = spot
    def brightness is public = light
}

// Points serve as complex numbers, so that one product both turns and magnifies.
method product(a, b) { (a.x * b.x - a.y * b.y) @ (a.x * b.y + a.y * b.x) }
method quotient(a, b) { product(a, b.x @ (-b.y)) / b.dot(b) }

method cellOf(spot) { (spot.x / fieldRadius).floor @ (spot.y / fieldRadius).floor }

method file(item) under(key) in(table) {
    if (table.containsKey(key).not) then { table.at(key) put(list.empty) }
    table.at(key).add(item)
}

def catalogue = (1..900).map { _ ->
    starAt((skyWidth * chance) @ (skyWidth * chance)) brightness(chance)
} >> list
def cells = dictionary.empty
for (catalogue) do { each -> file(each) under(cellOf(each.position)) in(cells) }

method starsWithin(radius) of(spot) {
    def found = list.empty
    def low = cellOf(spot - (radius @ radius))
    def high = cellOf(spot + (radius @ radius))
    for (low.x..high.x) do { column ->
        for (low.y..high.y) do { row ->
            for (cells.at(column @ row) ifAbsent { [] }) do { each ->
                if (each.position.distanceTo(spot) < radius) then { found.add(each) }
            }
        }
    }
    found
}

method brightest(count) of(stars) {
    def ranked = stars.sortedBy { a, b -> b.brightness.compare(a.brightness) }
    (1..min(count, ranked.size)).map { i -> ranked.at(i).position } >> list
}

// The corners are ordered by the opposite side, and the shape is the two ratios to the longest.
class triangle(a, b, c) {
    def sides = list [a::b.distanceTo(c), b::a.distanceTo(c), c::a.distanceTo(b)]
    sides.sortBy { one, other -> one.value.compare(other.value) }
    def from is public = sides.first.key
    def to is public = sides.second.key
    def shape is public = (150 * sides.first.value / sides.third.value).floor @
        (150 * sides.second.value / sides.third.value).floor
}

method trianglesOf(spots) do(action) {
    for (1..spots.size) do { i ->
        for ((i + 1)..spots.size) do { j ->
            for ((j + 1)..spots.size) do { k ->
                action.apply(triangle(spots.at(i), spots.at(j), spots.at(k)))
            }
        }
    }
}

def index = dictionary.empty
for (0..20) do { column ->
    for (0..20) do { row ->
        def patch = starsWithin(fieldRadius) of((column @ row) * 5)
        trianglesOf(brightest 5 of(patch)) do { each -> file(each) under(each.shape) in(index) }
    }
}

// A picture loses some stars, blurs the rest, and has one speck that is no star at all.
method pictureOf(centre) turnedBy(turn) {
    def picture = list.empty
    for (starsWithin(fieldRadius) of(centre)) do { each ->
        if (chance > 0.1) then {
            def blur = (chance - 0.5) @ (chance - 0.5)
            def spot = product(each.position - centre, turn) + blur
            picture.add(starAt(spot) brightness(each.brightness + 0.1 * chance))
        }
    }
    picture.add(starAt((400 * chance - 200) @ (400 * chance - 200)) brightness(chance))
}

var candidates := 0

method solve(picture) ifLost(giveUp) {
    trianglesOf(brightest 6 of(picture)) do { seen ->
        for (index.at(seen.shape) ifAbsent { [] }) do { known ->
            candidates := candidates + 1
            def turn = quotient(known.to - known.from, seen.to - seen.from)
            def centre = known.from - product(seen.from, turn)
            def hits = picture.fold { count, each ->
                def near = starsWithin 0.1 of(centre + product(each.position, turn))
                if (near.isEmpty) then { count } else { count + 1 }
            } startingWith 0
            if ((hits ≥ 5) && (hits > (0.6 * picture.size))) then { return centre }
        }
    }
    giveUp.apply
}

def misses = list.empty
var lost := 0

method observe {
    def centre = (10 + 80 * chance) @ (10 + 80 * chance)
    def turn = ((chance - 0.5) @ (chance - 0.5)).norm * (40 + 20 * chance)
    def answer = solve(pictureOf(centre) turnedBy(turn)) ifLost {
        lost := lost + 1
        return
    }
    misses.add(answer.distanceTo(centre))
}

repeat (20 * scale) times { observe }
misses.sort
print "{index.size} shapes in the index, {candidates} candidates tested"
print "{misses.size} pictures solved, {lost} lost"
print "median miss {(3600 * misses.at((misses.size / 2).ceiling)).asStringDecimals 1} seconds"
print "worst miss {(3600 * misses.last).asStringDecimals 1} seconds"
