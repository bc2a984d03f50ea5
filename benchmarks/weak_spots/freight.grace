// Prices the cargo of a ship by matching each item against twelve types.

def scale = 300

type Crate = interface { kilos -> Number }
type Barrel = interface { litres -> Number }
type Bale = interface { fleeces -> Number }
type Log = interface { metres -> Number }
type Car = interface { seats -> Number }
type Horse = interface { hands -> Number }
type Piano = interface { octaves -> Number }
type Letter = interface { pages -> Number }
type Painting = interface { worth -> Number }
type Cable = interface { coils -> Number }
type Sack = interface { bushels -> Number }
type Engine = interface { cylinders -> Number }

class crate(n) { def kilos is public = n }
class barrel(n) { def litres is public = n }
class bale(n) { def fleeces is public = n }
class log(n) { def metres is public = n }
class car(n) { def seats is public = n }
class horse(n) { def hands is public = n }
class piano(n) { def octaves is public = n }
class letter(n) { def pages is public = n }
class painting(n) { def worth is public = n }
class cable(n) { def coils is public = n }
class sack(n) { def bushels is public = n }
class engine(n) { def cylinders is public = n }

method chargeFor(item, rate) {
    match (item)
        case { c: Crate -> c.kilos * 2 }
        case { b: Barrel -> b.litres * rate + 15 }
        case { b: Bale -> b.fleeces * 3 + 4 }
        case { l: Log -> l.metres * 9 }
        case { c: Car -> c.seats * 20 + 300 }
        case { h: Horse -> h.hands * 5 + 120 }
        case { p: Piano -> p.octaves * 40 }
        case { l: Letter -> min(l.pages, 8) }
        case { p: Painting -> max(p.worth, 25) }
        case { c: Cable -> c.coils * 6 + 1 }
        case { s: Sack -> s.bushels * rate + 2 }
        case { e: Engine -> e.cylinders * 35 }
}

def makers = [
    { n -> crate(n) }, { n -> barrel(n) }, { n -> bale(n) }, { n -> log(n) },
    { n -> car(n) }, { n -> horse(n) }, { n -> piano(n) }, { n -> letter(n) },
    { n -> painting(n) }, { n -> cable(n) }, { n -> sack(n) }, { n -> engine(n) }
]
var seed := 1912
def cargo = list.empty
repeat 5000 times {
    seed := (seed * 16807) % 2147483647
    cargo.add(makers.at((seed % 12) + 1).apply((seed % 37) + 1))
}

var takings := 0
for (1..(scale * 10)) do { voyage ->
    def rate = (voyage % 5) + 1
    for (cargo) do { item -> takings := takings + chargeFor(item, rate) }
}
print "{cargo.size} items earned {takings}"
