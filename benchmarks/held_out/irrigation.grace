// Keeps the daily water balance of a farm's fields through many summers, and shares a small
// reservoir among them by three rules to see which gives the best harvest.

def scale = 640

def seasonLength = 150

var seed := 1701
method chance {
    seed := (seed * 48271) % 2147483647
    seed / 2147483647
}

// Water is measured in millimetres throughout.
class dayWithRain(fallen) evaporation(lost) {
    def rain is public = fallen
    def evaporation is public = lost
}

method summer {
    var wet := false
    (1..seasonLength).map { n ->
        wet := chance < (if (wet) then { 0.5 } else { 0.12 })
        def progress = n / seasonLength
        def sunshine = 2.5 + 14 * progress * (1 - progress) + chance
        if (wet) then {
            dayWithRain(25 * chance * chance) evaporation(sunshine / 2)
        } else {
            dayWithRain 0 evaporation(sunshine)
        }
    } >> list
}

class crop(value) peakThirst(peak) {
    def price is public = value
    method thirstOn(day) {
        if (day < 25) then {
            0.4
        } elseif { day < 65 } then {
            0.4 + (peak - 0.4) * (day - 25) / 40
        } elseif { day < 120 } then {
            peak
        } else {
            peak - (peak - 0.5) * (day - 120) / 30
        }
    }
    method rootDepthOn(day) { min(4, 1 + (day ÷ 20)) }
    method sensitivityOn(day) { 1 }
}

class maize {
    inherit crop 18 peakThirst 1.2
    method sensitivityOn(day) is override { if ((day > 60) && (day < 85)) then { 3 } else { 0.7 } }
}

class potatoes {
    inherit crop 40 peakThirst 1.1 alias usualDepthOn(day) = rootDepthOn(day)
    method rootDepthOn(day) is override { min(2, usualDepthOn(day)) }
}

class lucerne {
    inherit crop 11 peakThirst 1
    method thirstOn(day) is override { 0.4 + (day % 35) / 45 }
    method rootDepthOn(day) is override { 4 }
}

class layerHolding(amount) {
    def capacity is public = amount
    var water is readable := 0.8 * amount

    // Answers what drains to the layer below.
    method soak(inflow) {
        def kept = min(inflow, capacity - water)
        water := water + kept
        inflow - kept
    }
    method draw(wanted) {
        def taken = wanted * min(1, 2 * water / capacity)
        water := water - taken
        taken
    }
}

class fieldOf(sown) soil(holding) {
    def plant is public = sown
    def layers = (0..3).map { depth -> layerHolding(holding - 3 * depth) } >> list
    var health := 1
    var drained is readable := 0

    method wet(amount) {
        def through = layers.fold { flow, layer -> layer.soak(flow) } startingWith(amount)
        drained := drained + through
    }
    method deficitOn(day) {
        var deficit := 0
        for (1..plant.rootDepthOn(day)) do { i ->
            deficit := deficit + layers.at(i).capacity - layers.at(i).water
        }
        deficit
    }
    method growOn(day) in(weather) {
        wet(weather.rain)
        def wanted = weather.evaporation * plant.thirstOn(day)
        def depth = plant.rootDepthOn(day)
        var got := 0
        for (1..depth) do { i -> got := got + layers.at(i).draw(wanted / depth) }
        health := health * (1 - 0.012 * plant.sensitivityOn(day) * (1 - got / wanted))
    }
    method harvest { health * plant.price }
}

trait rationing {
    method urgencyOf(field) on(day) is required

    // Waters the three most urgent fields, and answers what is left in the reservoir.
    method share(stored) among(fields) on(day) {
        def queue = fields.filter { each -> each.deficitOn(day) > 25 } >> list
        queue.sortBy { a, b -> urgencyOf(b) on(day) - urgencyOf(a) on(day) }
        var left := stored
        for (1..min(3, queue.size)) do { i ->
            def dose = min(left, 25)
            queue.at(i).wet(dose)
            left := left - dose
        }
        left
    }
}

def rules = [
    object {
        use rationing
        method name { "rota" }
        method urgencyOf(field) on(day) { -((field.plant.price + day) % 7) }
    },
    object {
        use rationing
        method name { "driest" }
        method urgencyOf(field) on(day) { field.deficitOn(day) }
    },
    object {
        use rationing
        method name { "dearest" }
        method urgencyOf(field) on(day) { field.plant.price * field.plant.sensitivityOn(day) }
    }
]

def crops = [maize, potatoes, lucerne, crop 14 peakThirst 1.15]
def summers = (1..scale).map { _ -> summer } >> list
for (rules) do { rule ->
    var income := 0
    var wasted := 0
    var dryDays := 0
    for (summers) do { season ->
        def fields = (1..16).map { n -> fieldOf(crops.at(1 + (n % 4))) soil(30 + n) } >> list
        var reservoir := 2400
        season.keysAndValuesDo { day, weather ->
            reservoir := rule.share(reservoir + 3 * weather.rain) among(fields) on(day)
            if (reservoir == 0) then { dryDays := dryDays + 1 }
            for (fields) do { each -> each.growOn(day) in(weather) }
        }
        for (fields) do { each ->
            income := income + each.harvest
            wasted := wasted + each.drained
        }
    }
    def mean = (income / scale).asStringDecimals 2
    print "{rule.name}: income {mean}, drained {wasted.rounded} mm, {dryDays} days dry"
}
