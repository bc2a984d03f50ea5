// Puts the pits of an excavation in order of age from the pottery found in them, by reciprocal
// averaging, then divides them into phases and checks the order against the true dates.

def scale = 220

var seed := 1899
method chance {
    seed := (seed * 16807) % 2147483647
    seed / 2147483647
}

method sum(items) of(measure) {
    items.fold { total, each -> total + measure.apply(each) } startingWith 0
}

method group(items) by(keyOf) {
    def groups = dictionary.empty
    for (items) do { each ->
        def key = keyOf.apply(each)
        if (groups.containsKey(key).not) then { groups.at(key) put(list.empty) }
        groups.at(key).add(each)
    }
    groups
}

method mapValues(table) with(transform) {
    dictionary.withAll(table.bindings.map { each -> each.key :: transform.apply(each.value) })
}

class ware(label) {
    def name is public = label
    def heyday = 600 * chance - 50
    def span = 50 + 70 * chance

    method popularityIn(year) { max(0, 1 - (year - heyday).abs / span) + 0.002 }
}

class bagOf(number) sherdsOf(kind) from(place) {
    def count is public = number
    def style is public = kind
    def pit is public = place
}

def fabrics = ["grey", "shelly", "red slip", "burnished", "sandy", "glazed"]
def forms = ["jar", "bowl", "beaker", "flagon", "dish"]

method excavate(dates) {
    def wares = list.empty
    for (fabrics) do { fabric -> for (forms) do { form -> wares.add(ware "{fabric} {form}") } }
    def bags = list.empty
    dates.keysAndValuesDo { pit, year ->
        def richness = 10 + 40 * chance
        wares.map { each ->
            def count = (richness * each.popularityIn(year) * (0.5 + chance) + chance).floor
            bagOf(count) sherdsOf(each.name) from(pit)
        }.filter { bag -> bag.count > 0 } >> bags
    }
    bags
}

method mean(bags) of(score) {
    sum(bags) of { bag -> bag.count * score.apply(bag) } / sum(bags) of { bag -> bag.count }
}

method stretched(scores) {
    def low = scores.fold { a, b -> min(a, b) } startingWith(infinity)
    def high = scores.fold { a, b -> max(a, b) } startingWith(-infinity)
    mapValues(scores) with { each -> (each - low) / (high - low) }
}

var rounds := 0

// A style scores the mean of its pits, and a pit the mean of its styles, until the scores settle.
method seriate(byPit, byStyle) from(scores) limit(turns) {
    rounds := rounds + 1
    def styles = mapValues(byStyle) with { bags -> mean(bags) of { bag -> scores.at(bag.pit) } }
    def next = stretched(
        mapValues(byPit) with { bags -> mean(bags) of { bag -> styles.at(bag.style) } })
    def settled = next.keys.allSatisfy { pit -> (next.at(pit) - scores.at(pit)).abs < 0.001 }
    if (settled || (turns == 1)) then {
        next
    } else {
        seriate(byPit, byStyle) from(next) limit(turns - 1)
    }
}

method sharesIn(bags) {
    def total = sum(bags) of { bag -> bag.count }
    dictionary.withAll(bags.map { bag -> bag.style :: (bag.count / total) })
}

method likeness(these, those) {
    sum(these.bindings) of { each -> min(each.value, those.at(each.key) ifAbsent { 0 }) }
}

// Spearman's coefficient, without its sign: seriation cannot tell which end is the older.
method agreement(order, truth) {
    def n = order.size
    def squares = sum(order.indices) of { i ->
        def gap = i - truth.indexOf(order.at(i))
        gap * gap
    }
    (1 - 6 * squares / (n * (n * n - 1))).abs
}

def results = (1..scale).map { _ ->
    def dates = dictionary.withAll((1..60).map { n -> "pit {n}"::(500 * chance) })
    def bags = excavate(dates)
    def byPit = group(bags) by { bag -> bag.pit }
    def byStyle = group(bags) by { bag -> bag.style }
    def guess = mapValues(byPit) with { _ -> chance }
    def scores = seriate(byPit, byStyle) from(guess) limit 60
    def order = list.withAll(byPit.keys).sortBy { a, b -> scores.at(a).compare(scores.at(b)) }
    def truth = list.withAll(byPit.keys).sortBy { a, b -> dates.at(a).compare(dates.at(b)) }
    def shares = order.map { pit -> sharesIn(byPit.at(pit)) } >> list
    def breaks = (2..shares.size).filter { i -> likeness(shares.at(i - 1), shares.at(i)) < 0.6 }
    object {
        def sherds is public = sum(bags) of { bag -> bag.count }
        def phases is public = 1 + (breaks >> list).size
        def accuracy is public = agreement(order, truth)
    }
} >> list

def sound = results.filter { each -> each.accuracy > 0.95 } >> list
print "{sum(results) of { each -> each.sherds }} sherds from {scale} sites"
print "{rounds} rounds of averaging"
print "{sum(results) of { each -> each.phases }} phases"
print "mean agreement {(sum(results) of { each -> each.accuracy } / scale).asStringDecimals 4}"
print "{sound.size} sites well ordered"
