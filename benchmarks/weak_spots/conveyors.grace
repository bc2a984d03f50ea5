// Passes parcels along conveyor belts, using generic classes and methods that annotate with their type parameters.

def scale = 190

type Labelled⟦L, V⟧ = interface {
    label -> L
    contents -> V
}
type Belt⟦T⟧ = interface { exchange(item: T) -> T }

class labelled⟦L, V⟧(tag: L, inside: V) -> Labelled⟦L, V⟧ {
    method label -> L { tag }
    method contents -> V { inside }
}

// Each item that goes on at one end pushes the oldest off at the other.
class belt⟦T⟧(length: Number, filler: T) -> Belt⟦T⟧ {
    def slots: List⟦T⟧ = list((1..length).map { _ -> filler })
    var position: Number := 1

    method exchange(item: T) -> T {
        def oldest: T = slots.at(position)
        slots.at(position) put(item)
        position := (position % length) + 1
        oldest
    }
}

method choose⟦T⟧(condition: Boolean, one: T, other: T) -> T {
    if (condition) then { one } else { other }
}

type Parcel = Labelled⟦String, Number⟧
def towns = ["Ayr", "Bath", "Crewe", "Durham", "Ely"]
var heaviest: Parcel := labelled⟦String, Number⟧("nowhere", 0)
def addresses = belt⟦String⟧(7, "nowhere")
def weights = belt⟦Number⟧(11, 0)
def parcels = belt⟦Parcel⟧(64, heaviest)
var letters := 0
for (1..(scale * 100000)) do { serial ->
    def town = addresses.exchange(towns.at((serial % 5) + 1))
    def grams = weights.exchange((serial * 17) % 30011)
    def arrived = parcels.exchange(labelled⟦String, Number⟧(town, grams))
    heaviest := choose⟦Parcel⟧(arrived.contents > heaviest.contents, arrived, heaviest)
    letters := letters + choose⟦Number⟧(arrived.contents < 100, 1, 0)
}
print "{letters} letters, and {heaviest.contents} grams for {heaviest.label}"
