// Prices share options by Monte Carlo paths, and an American put by a binomial tree.

import "math" as math

def scale = 50

type Payoff = Function1⟦List⟦Number⟧, Number⟧
type Contract = interface {
    name -> String
    settle(path: List⟦Number⟧) -> Done
    price -> Number
}

def spot: Number = 100
def rate: Number = 0.03
def volatility: Number = 0.25

class gaussianSeeded(seed: Number) {
    var state: Number := seed
    method uniform -> Number is confidential {
        state := (state * 69069 + 1) % 4294967296
        (state + 0.5) / 4294967296
    }
    method next -> Number { math.sqrt(-2 * math.ln(uniform)) * math.cos(2 * math.pi * uniform) }
}

class contract(title: String) paying(payoff: Payoff) -> Contract {
    var total: Number := 0
    var paths: Number := 0
    method name -> String { title }
    method settle(path: List⟦Number⟧) -> Done {
        total := total + max(payoff.apply(path), 0)
        paths := paths + 1
    }
    method price -> Number { math.exp(-rate) * total / paths }
}

def normal = gaussianSeeded 1973

method weeklyPrices -> List⟦Number⟧ {
    def drift: Number = (rate - volatility * volatility / 2) / 52
    def shock: Number = volatility / math.sqrt 52
    def path: List⟦Number⟧ = list.empty
    var price: Number := spot
    repeat 52 times {
        price := price * math.exp(drift + shock * normal.next)
        path.add(price)
    }
    path
}

method americanPut(strike: Number) steps(steps: Number) -> Number {
    def up: Number = math.exp(volatility / math.sqrt(steps))
    def growth: Number = math.exp(rate / steps)
    def chance: Number = (growth - 1 / up) / (up - 1 / up)
    def values: List⟦Number⟧ = (0..steps).map { i -> max(strike - spot * math.pow(up, 2 * i - steps), 0) } >> list
    for (steps.downTo 1) do { level: Number ->
        var price: Number := spot * math.pow(up, 1 - level)
        for (1..level) do { i: Number ->
            def held: Number = (chance * values.at(i + 1) + (1 - chance) * values.at(i)) / growth
            values.at(i) put(max(held, strike - price))
            price := price * up * up
        }
    }
    values.first
}

def book: Sequence⟦Contract⟧ = [
    contract "european" paying { path -> path.last - 105 },
    contract "asian" paying { path -> path.fold { sum, each -> sum + each } startingWith 0 / path.size - 100 },
    contract "lookback" paying { path -> path.last - path.fold { low, each -> min(low, each) } startingWith(spot) },
    contract "barrier" paying { path -> if (path.anySatisfy { each -> each > 140 }) then { 0 } else { path.last - 95 } }
]

var puts: Number := 0
for (1..scale) do { round: Number ->
    repeat 1500 times {
        def path = weeklyPrices
        book.do { each: Contract -> each.settle(path) }
    }
    puts := puts + americanPut(80 + round) steps 600
}
book.do { each: Contract -> print "{each.name} {each.price.asStringDecimals 4}" }
print "american puts {puts.asStringDecimals 4}"
