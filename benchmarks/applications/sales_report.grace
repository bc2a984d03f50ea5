// Joins orders to customers and products, groups them by region and category, and ranks the groups.

def scale = 55
def regions = ["north", "south", "east", "west", "islands", "overseas"]
def categories = ["books", "garden", "toys", "food", "tools", "music", "shoes"]

method counterFrom(start) {
    var state := start
    return { limit ->
        state := (state * 48271) % 2147483647
        (state % limit) + 1
    }
}
def draw = counterFrom 1234

class customer(number) {
    def id is public = number
    def region is public = regions.at(draw.apply(regions.size))
}

class product(number) {
    def id is public = "SKU-{number}"
    def category is public = categories.at(draw.apply(categories.size))
    def price is public = draw.apply 5000
}

class order {
    def customerId is public = draw.apply 2200
    def productId is public = "SKU-{draw.apply 300}"
    def quantity is public = draw.apply 9
}

method group(rows) by(keyOf) {
    def groups = dictionary.empty
    rows.do { row ->
        def key = keyOf.apply(row)
        if (groups.containsKey(key)) then { groups.at(key).add(row) } else { groups.at(key) put(list [row]) }
    }
    groups
}

method join(rows) to(table) on(keyOf) giving(combine) {
    def index = group(table) by { row -> row.id }
    def joined = list.empty
    rows.do { row ->
        (index.at(keyOf.apply(row)) ifAbsent { [] }).do { partner -> joined.add(combine.apply(row, partner)) }
    }
    joined
}

def customers = (1..2000).map { n -> customer(n) } >> list
def products = (1..300).map { n -> product(n) } >> list
var checksum := 0
var leader := ""

repeat (scale) times {
    def orders = (1..10000).map { _ -> order } >> list
    def bulk = orders.filter { each -> each.quantity > 2 }
    def placed = join(bulk) to(customers) on { each -> each.customerId } giving { each, buyer ->
        binding.key(each) value(buyer)
    }
    def sales = join(placed) to(products) on { pair -> pair.key.productId } giving { pair, item ->
        object {
            def label is public = "{pair.value.region}/{item.category}"
            def amount is public = pair.key.quantity * item.price
        }
    }
    def totals = (group(sales) by { sale -> sale.label }).bindings.map { entry ->
        entry.key :: (entry.value.fold { sum, sale -> sum + sale.amount } startingWith 0)
    }
    def ranking = list(totals).sortBy { a, b -> b.value - a.value }
    checksum := ranking.fold { sum, entry -> (sum * 17 + entry.value) % 1000000007 } startingWith(checksum)
    leader := "{ranking.first.key} {ranking.first.value}"
}
print "last leader {leader}"
print "checksum {checksum}"
