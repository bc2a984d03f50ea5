// Plans the decompression stops of scuba dives with a model of nitrogen in sixteen tissues, and
// shortens any dive that would run out of gas. It is a benchmark: do not dive by it.

def scale = 5700

var seed := 1943
method roll(sides: Number) -> Number {
    seed := (seed * 48271) % 2147483647
    1 + (seed % sides)
}

def Unsafe = UserException.refine "Unsafe"
def OutOfGas = Unsafe.refine "OutOfGas"

def halfTimes = [5, 8, 12.5, 18.5, 27, 38.3, 54.3, 77, 109, 146, 187, 239, 305, 390, 498, 635]

// Depths are in metres, pressures in bar and times in minutes.
method pressureAt(depth: Number) -> Number { 1 + depth / 10 }

class tissue(halfTime: Number) {
    def rate is public = 2.ln / halfTime
    def a = 2 / (halfTime ^ (1 / 3))
    def b = 1.005 - 1 / halfTime.sqrt

    // The least pressure that this load allows, using only a fraction of the model's margin.
    method tolerates(load: Number) using(fraction: Number) -> Number {
        (load - a * fraction) / (fraction / b + 1 - fraction)
    }
}

def tissues = halfTimes.map { each -> tissue(each) } >> list

class cylinderOf(litres: Number) oxygen(share: Number) {
    def oxygen is public = share
    var left := litres

    method isBreathableAt(depth: Number) -> Boolean { (oxygen * pressureAt(depth)) ≤ 1.6 }
    method supply(amount: Number) -> Done {
        if (amount > left) then { OutOfGas.raise "cylinder empty" with(amount - left) }
        left := left - amount
    }
}

class diverWith(startingLoads: List⟦Number⟧) carrying(cylinders: Sequence) {
    def loads is public = startingLoads.copy
    var clock is readable := 0
    var stopped is readable := 0

    method richestAt(depth: Number) is confidential {
        cylinders.find { each -> each.isBreathableAt(depth) } ifNone {
            Unsafe.raise "too deep for the gas"
        }
    }
    method absorb(nitrogen: Number) for(minutes: Number) -> Done {
        tissues.keysAndValuesDo { i, each ->
            def load = loads.at(i)
            loads.at(i) put(load + (nitrogen - load) * (1 - (-each.rate * minutes).exp))
        }
    }
    method stayAt(depth: Number) for(minutes: Number) -> Done {
        def gas = richestAt(depth)
        gas.supply(18 * pressureAt(depth) * minutes)
        absorb((pressureAt(depth) - 0.063) * (1 - gas.oxygen)) for(minutes)
        clock := clock + minutes
    }
    method ceilingUsing(fraction: Number) -> Number {
        var highest := 0
        for (tissues) and (loads) do { each, load ->
            highest := max(highest, each.tolerates(load) using(fraction))
        }
        (highest - 1) * 10
    }
    method diveTo(bottom: Number) for(minutes: Number) -> Done {
        stayAt(bottom / 2) for(bottom / 18)
        stayAt(bottom) for(minutes)
        var depth := bottom
        while { depth > 0 } do {
            def next = depth - 3
            def fraction = 0.85 - 0.45 * next / bottom
            while { ceilingUsing(fraction) > next } do {
                stayAt(depth) for 1
                stopped := stopped + 1
            }
            stayAt(depth - 1.5) for(1 / 3)
            depth := next
        }
    }
}

// The cylinders are listed with the richest in oxygen first.
method kit(kind: String) -> Sequence {
    match (kind)
        case { "air" -> [cylinderOf 3600 oxygen 0.21] }
        case { "nitrox" -> [cylinderOf 3600 oxygen 0.32] }
        case { "technical" -> [cylinderOf 1400 oxygen 0.5, cylinderOf 4200 oxygen 0.21] }
}

def kinds = ["air", "nitrox", "technical"]
def stopTimes = dictionary.withAll(kinds.map { kind -> kind::list.empty })
var shortened := 0
var refused := 0
var underwater := 0

// Answers the loads of the tissues after the dive and two hours on the boat.
method plan(kind: String) to(bottom: Number) for(minutes: Number) after(loads: List⟦Number⟧) {
    def diver = diverWith(loads) carrying(kit(kind))
    try {
        diver.diveTo(bottom) for(minutes)
    } catch { _: OutOfGas ->
        shortened := shortened + 1
        return plan(kind) to(bottom) for((minutes * 0.7).floor) after(loads)
    } catch { _: Unsafe ->
        refused := refused + 1
        return loads
    }
    stopTimes.at(kind).add(diver.stopped)
    underwater := underwater + diver.clock
    diver.absorb 0.74 for 120
    diver.loads
}

repeat (10 * scale) times {
    var loads := list.withSize(tissues.size) filledWith 0.74
    repeat 3 times {
        loads := plan(kinds.at(roll 3)) to(15 + 3 * roll 9) for(10 + roll 25) after(loads)
    }
}
stopTimes.keysAndValuesDo { kind, minutes ->
    def total = minutes.fold { sum, each -> sum + each } startingWith 0
    def longest = minutes.fold { most, each -> max(most, each) } startingWith 0
    print "{kind}: {minutes.size} dives, {total} minutes of stops, at most {longest}"
}
print "{shortened} plans shortened, {refused} refused"
print "{(underwater / 60).asStringDecimals 1} hours under water"
