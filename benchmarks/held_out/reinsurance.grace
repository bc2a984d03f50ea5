// Simulates years of fires and storms over an insurer's book, passes every loss through its
// reinsurance treaties in turn, and reports what each treaty pays and what the insurer keeps.

def scale = 420

var seed: Number := 1688
method chance -> Number {
    seed := (seed * 16807) % 2147483647
    seed / 2147483647
}

type Policy = interface {
    sumInsured -> Number
    claimFor(damage: Number) -> Number
}

type Fire = interface {
    building -> Policy
    loss -> Number
}

type Storm = interface {
    claims -> Number
    loss -> Number
}

type Event = Fire | Storm

type Treaty = interface {
    name -> String
    paid -> Number
    renew -> Done
    recover(amount: Number) after(event: Event) -> Number
}

// Money is in thousands.
class policyFor(value: Number) excess(excess: Number) -> Policy {
    def sumInsured: Number is public = value
    method claimFor(damage: Number) -> Number { max(0, damage * sumInsured - excess) }
}

class fireAt(insured: Policy) -> Fire {
    def building: Policy is public = insured
    def loss: Number is public = insured.claimFor(chance * chance * chance)
}

class stormOver(region: List⟦Policy⟧) -> Storm {
    var claims: Number is readable := 0
    var loss: Number is readable := 0
    def severity: Number = 0.004 / (0.02 + chance)
    for (region) do { each: Policy ->
        def claim: Number = each.claimFor(severity * chance)
        if (claim > 0) then {
            claims := claims + 1
            loss := loss + claim
        }
    }
}

class treaty(title: String) {
    def name: String is public = title
    var paid: Number is readable := 0

    method shareOf(amount: Number) after(event: Event) -> Number is required
    method renew -> Done { done }
    method recover(amount: Number) after(event: Event) -> Number {
        def share: Number = shareOf(amount) after(event)
        paid := paid + share
        share
    }
}

class quotaShare(fraction: Number) -> Treaty {
    inherit treaty "quota share"
    method shareOf(amount: Number) after(event: Event) -> Number { amount * fraction }
}

// The reinsurer takes the part of each building above the retained line.
class surplusOver(line: Number) -> Treaty {
    inherit treaty "surplus"
    method shareOf(amount: Number) after(event: Event) -> Number {
        match (event)
            case { fire: Fire -> amount * max(0, 1 - line / fire.building.sumInsured) }
            case { _: Storm -> 0 }
    }
}

class layer(title: String) of(limit: Number) above(retention: Number) -> Treaty {
    inherit treaty(title)
    var cover: Number := 0

    method renew -> Done is override { cover := 3 * limit }
    method responds(event: Event) -> Boolean { Fire.matches(event) }
    method shareOf(amount: Number) after(event: Event) -> Number {
        if (responds(event).not) then { return 0 }
        def share: Number = min(cover, min(limit, max(0, amount - retention)))
        cover := cover - share
        share
    }
}

class catastropheLayer(title: String) of(limit: Number) above(retention: Number) -> Treaty {
    inherit layer(title) of(limit) above(retention)
    method responds(event: Event) -> Boolean is override {
        match (event)
            case { storm: Storm -> storm.claims ≥ 10 }
            else { false }
    }
}

method poisson(mean: Number) -> Number {
    def threshold: Number = (-mean).exp
    var count: Number := 0
    var product: Number := chance
    while { product > threshold } do {
        count := count + 1
        product := product * chance
    }
    count
}

method anyOf⟦T⟧(choices: List⟦T⟧) -> T { choices.at(1 + (chance * choices.size).floor) }

def regions: List⟦List⟦Policy⟧⟧ = (1..8).map { _ ->
    (1..120).map { _ -> policyFor((150 / (0.02 + chance)).rounded) excess 2 } >> list
} >> list

def programme: Sequence⟦Treaty⟧ = [
    surplusOver 2000,
    layer "per risk" of 600 above 300,
    catastropheLayer "first storm" of 1500 above 1000,
    catastropheLayer "second storm" of 4000 above 1500,
    quotaShare 0.25
]

method eventsOfYear -> List⟦Event⟧ {
    def events: List⟦Event⟧ = list.empty
    repeat (poisson 40) times { events.add(fireAt(anyOf⟦Policy⟧(anyOf(regions)))) }
    repeat (poisson 2) times { events.add(stormOver(anyOf(regions))) }
    events
}

def years: Number = 100 * scale
def grossYears: List⟦Number⟧ = list.empty
def netYears: List⟦Number⟧ = list.empty
repeat (years) times {
    var gross: Number := 0
    var net: Number := 0
    for (programme) do { each: Treaty -> each.renew }
    for (eventsOfYear) do { event: Event ->
        var kept: Number := event.loss
        for (programme) do { each: Treaty -> kept := kept - each.recover(kept) after(event) }
        gross := gross + event.loss
        net := net + kept
    }
    grossYears.add(gross)
    netYears.add(net)
}

method report(title: String) on(losses: List⟦Number⟧) -> Done {
    losses.sort
    def total: Number = losses.fold { sum: Number, each: Number -> sum + each } startingWith 0
    def rare: Number = losses.at(years - scale)
    print "{title}: mean {(total / years).asStringDecimals 1}, once a century {rare.rounded}"
}

report "gross" on(grossYears)
report "net" on(netYears)
for (programme) do { each: Treaty ->
    print "{each.name} pays {(each.paid / years).asStringDecimals 1} a year"
}
