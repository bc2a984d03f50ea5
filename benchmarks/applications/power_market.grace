// Clears an electricity market every half hour: stations offer blocks of power, the cheapest are
// taken until demand is met, and all are paid the price of the last. Power is in megawatts.

def scale = 170

type Conditions = interface {
    wind -> Number
    sun -> Number
    gasPrice -> Number
    lastPrice -> Number
}
type Offer = interface {
    station -> Station
    power -> Number
    price -> Number
}
type Station = interface {
    fuel -> String
    offersIn(now: Conditions) -> Sequence⟦Offer⟧
    deliver(power: Number) at(price: Number) -> Done
    endPeriod -> Done
    energy -> Number
    income -> Number
}
type Emitter = interface { tonnes -> Number }
type Store = interface { charge -> Number }

def Shortfall = UserException.refine "Shortfall"

var seed: Number := 1882
method from(low: Number) to(high: Number) -> Number {
    seed := (seed * 48271) % 2147483647
    low + (seed % (high - low + 1))
}

class offerOf(amount: Number) at(pounds: Number) by(seller: Station) -> Offer {
    def station: Station is public = seller
    def power: Number is public = amount
    def price: Number is public = pounds
}

class plant(kind: String) {
    def fuel: String is public = kind
    var energy: Number is readable := 0
    var income: Number is readable := 0
    var output: Number := 0
    var previous: Number := 0

    method deliver(power: Number) at(price: Number) -> Done {
        output := output + power
        energy := energy + power / 2
        income := income + price * power / 2
    }
    method endPeriod -> Done {
        previous := output
        output := 0
    }
}

class reactor(capacity: Number) {
    inherit plant "nuclear"
    method offersIn(now: Conditions) -> Sequence⟦Offer⟧ { [offerOf(capacity) at(-20) by(self)] }
}

class renewable(kind: String) rated(capacity: Number) share(available: Function1) {
    inherit plant(kind)
    method offersIn(now: Conditions) -> Sequence⟦Offer⟧ {
        def power: Number = (capacity * available.apply(now)) ÷ 100
        if (power == 0) then { [] } else { [offerOf(power) at 0 by(self)] }
    }
}

class turbine(capacity: Number) efficiency(percent: Number) {
    inherit plant "gas"
    method tonnes -> Number { ((energy * 18) / percent).floor }
    // A cold turbine asks more, to pay for starting.
    method offersIn(now: Conditions) -> Sequence⟦Offer⟧ {
        def start: Number = if (previous == 0) then { 15 } else { 0 }
        def cost: Number = ((now.gasPrice * 100) ÷ percent) + start
        (0..2).map { step -> offerOf(capacity ÷ 3) at(cost + 6 * step) by(self) } >> sequence
    }
}

class pumpedStore(capacity: Number) {
    inherit plant "storage" alias settle = endPeriod
    var charge: Number is readable := capacity * 4
    method offersIn(now: Conditions) -> Sequence⟦Offer⟧ {
        if (now.lastPrice < 70) then {
            charge := min(capacity * 8, charge + (capacity ÷ 2))
            return []
        }
        if (charge == 0) then { return [] }
        [offerOf(min(capacity, charge)) at(now.lastPrice + 5) by(self)]
    }
    method endPeriod -> Done is override {
        charge := charge - output
        settle
    }
}

method fleet -> List⟦Station⟧ {
    def stations: List⟦Station⟧ = list.empty
    repeat 14 times { stations.add(turbine(from 300 to 900) efficiency(from 35 to 60)) }
    repeat 3 times { stations.add(reactor(from 900 to 1200)) }
    repeat 8 times { stations.add(renewable "wind" rated(from 200 to 900) share { c -> c.wind }) }
    repeat 5 times { stations.add(renewable "solar" rated(from 100 to 500) share { c -> c.sun }) }
    repeat 3 times { stations.add(pumpedStore(from 200 to 400)) }
    stations
}

method clear(demand: Number) among(stations: List⟦Station⟧) in(now: Conditions) -> Number {
    def offers: List⟦Offer⟧ = list.empty
    for (stations) do { each: Station -> offers.addAll(each.offersIn(now)) }
    offers.sortBy { a: Offer, b: Offer -> a.price - b.price }
    def accepted: List⟦Binding⟦Offer, Number⟧⟧ = list.empty
    var unmet: Number := demand
    def queue: Iterator⟦Offer⟧ = offers.iterator
    while { (unmet > 0) && { queue.hasNext } } do {
        def offer: Offer = queue.next
        def taken: Number = min(unmet, offer.power)
        accepted.add(binding.key(offer) value(taken))
        unmet := unmet - taken
    }
    def price: Number = accepted.last.key.price
    for (accepted) do { each -> each.key.station.deliver(each.value) at(price) }
    if (unmet > 0) then { Shortfall.raise "demand was not met" with(unmet) }
    price
}

def weather = object {
    var wind: Number is public := 40
    var sun: Number is public := 0
    var gasPrice: Number is public := 35
    var lastPrice: Number is public := 60

    method moveTo(period: Number) -> Done {
        wind := max(0, min(100, wind + from(-6) to 6))
        sun := max(0, 90 - 7 * (period - 26).abs - from 0 to 20)
        gasPrice := max(20, min(60, gasPrice + from(-1) to 1))
    }
}

def energyByFuel: Dictionary⟦String, Number⟧ = dictionary.empty
def prices: List⟦Number⟧ = list.empty
var paid: Number := 0
var unserved: Number := 0
var carbon: Number := 0
var stored: Number := 0
repeat (scale) times {
    def grid: List⟦Station⟧ = fleet
    repeat 7 times {
        for (1..48) do { slot: Number ->
            weather.moveTo(slot)
            def load: Number = 12200 - 170 * (slot - 35).abs + from 0 to 600
            try {
                weather.lastPrice := clear(load) among(grid) in(weather)
            } catch { problem: Shortfall ->
                unserved := unserved + problem.data
                weather.lastPrice := 300
            } finally {
                for (grid) do { each: Station -> each.endPeriod }
            }
            prices.add(weather.lastPrice)
        }
    }
    for (grid) do { each: Station ->
        energyByFuel.at(each.fuel) put(energyByFuel.at(each.fuel) ifAbsent { 0 } + each.energy)
        paid := paid + each.income
        match (each)
            case { burner: Emitter -> carbon := carbon + burner.tonnes }
            case { lake: Store -> stored := stored + lake.charge }
            else { done }
    }
}
prices.sort
print "prices from {prices.first} to {prices.last}, median {prices.at(prices.size ÷ 2)}"
print "paid {paid.floor}, unserved {unserved}, carbon {carbon}, left in store {stored}"
for (energyByFuel.keys.sorted) do { name -> print "{name} {energyByFuel.at(name).floor} MWh" }
