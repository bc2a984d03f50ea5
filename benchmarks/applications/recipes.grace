// Plans a caterer's banquets: picks dishes that suit the guests, expands recipes that call for
// other recipes, scales them with exact fractions, and prices the shopping list.

def scale = 560

var seed := 1861
method upTo(limit) {
    seed := (seed * 40692) % 2147483399
    1 + (seed % limit)
}
method oneOf(choices) { choices.at(upTo(choices.size)) }

method gcd(a, b) { if (b == 0) then { a } else { gcd(b, a % b) } }

class fraction(top, bottom) {
    def common = gcd(top, bottom)
    def numerator is public = top / common
    def denominator is public = bottom / common

    method +(other) {
        fraction(numerator * other.denominator + other.numerator * denominator,
            denominator * other.denominator)
    }
    method *(other) { fraction(numerator * other.numerator, denominator * other.denominator) }
    method ceiling { (numerator / denominator).ceiling }
    method asString {
        if (denominator == 1) then { "{numerator}" } else {
            "{numerator ÷ denominator} {numerator % denominator}/{denominator}"
        }
    }
}

method sum(items) of(measure) {
    items.fold { total, each -> total + measure.apply(each) } startingWith 0
}
method flatMap(items) with(expand) {
    items.fold { all, each -> all.addAll(expand.apply(each)) } startingWith(list.empty)
}
method group(items) by(keyOf) {
    def groups = dictionary.empty
    items.do { each ->
        def key = keyOf.apply(each)
        if (groups.containsKey(key).not) then { groups.at(key) put(list.empty) }
        groups.at(key).add(each)
    }
    groups
}

class portion(quantity) of(what) {
    def amount is public = quantity
    def food is public = what
    method scaledBy(factor) { portion(amount * factor) of(food) }
}

class ingredient(label) kind(category) price(pence) {
    def name is public = label
    def kind is public = category
    def price is public = pence
    method basicsFor(amount) { [portion(amount) of(self)] }
    method contains(unwanted) { kind == unwanted }
}

class recipe(label) from(portions) {
    def name is public = label
    method basicsFor(amount) {
        flatMap(portions.map { each -> each.scaledBy(amount) })
            with { each -> each.food.basicsFor(each.amount) }
    }
    method contains(unwanted) { portions.anySatisfy { each -> each.food.contains(unwanted) } }
}

def shelves = [
    "dairy"::"butter cream cheese", "gluten"::"flour barley", "meat"::"beef bacon",
    "nuts"::"almonds", "fish"::"anchovy",
    "greens"::"leek onion carrot celery spinach tomato fennel potato pea lentil mushroom",
    "larder"::"oil salt pepper vinegar sugar rice thyme cumin lemon honey"
]
def larder = flatMap(shelves) with { shelf ->
    shelf.value.split " ".map { name -> ingredient(name) kind(shelf.key) price(20 + upTo 200) }
}
def measures = [fraction(1, 4), fraction(1, 3), fraction(1, 2), fraction(2, 3), fraction(1, 1)]
def diets = [[], ["meat", "fish"], ["gluten"], ["nuts"], ["meat", "fish", "dairy"]]

method portions(count) among(foods) {
    (1..count).map { _ -> portion(oneOf(measures)) of(oneOf(foods)) } >> list
}

method cookbook {
    def stocks = (1..8).map { n -> recipe "stock {n}" from(portions 3 among(larder)) } >> list
    def sauces = (1..12).map { n ->
        recipe "sauce {n}" from(portions 2 among(larder) ++ portions 1 among(stocks))
    } >> list
    (1..50).map { n ->
        recipe "dish {n}" from(portions 3 among(larder) ++ portions(upTo 2) among(sauces))
    } >> list
}

method costOf(basics) { sum(basics) of { each -> each.amount.ceiling * each.food.price } }

method shoppingFor(basics) {
    (group(basics) by { each -> each.food.name }).values.map { same ->
        def total = same.map { each -> each.amount }.fold { a, b -> a + b }
            startingWith(fraction(0, 1))
        portion(total) of(same.first.food)
    } >> list
}

// The three cheapest dishes that the diet allows, with enough of each for the table.
method menuFrom(dishes) avoiding(diet) serving(guests) {
    def batches = fraction(guests, 4)
    def ranked = dishes.filter { dish -> diet.allSatisfy { kind -> dish.contains(kind).not } }
        .map { dish -> binding.key(dish) value(costOf(dish.basicsFor(batches))) }
        .sortedBy { a, b -> a.value - b.value }
    (1..min(3, ranked.size)).map { i -> portion(batches) of(ranked.at(i).key) } >> list
}

def spending = dictionary.empty
var courses := 0
var dearest := "nothing"
repeat (scale) times {
    def book = cookbook
    def served = flatMap(1..10) with { _ ->
        menuFrom(book) avoiding(oneOf(diets)) serving(3 + upTo 9)
    }
    def basket = shoppingFor(flatMap(served) with { each -> each.food.basicsFor(each.amount) })
    courses := courses + served.size
    (group(basket) by { each -> each.food.kind }).keysAndValuesDo { kind, bought ->
        spending.at(kind) put(spending.at(kind) ifAbsent { 0 } + costOf(bought))
    }
    def top = basket.sortedBy { a, b -> costOf [b] - costOf [a] }.first
    dearest := "{top.amount} measures of {top.food.name}"
}
print "{courses} courses; the last banquet's dearest item was {dearest}"
spending.keys.sorted.do { kind -> print "{kind} {(spending.at(kind) / 100).asStringDecimals 2}" }
