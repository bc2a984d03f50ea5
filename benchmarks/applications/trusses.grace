// Designs steel truss bridges: finds how each sags under a lorry by dynamic relaxation, and
// thickens the bars that are overstressed. Units are metres and kilonewtons.

def scale = 30

var seed := 1890
method between(low: Number) and(high: Number) -> Number {
    seed := (seed * 48271) % 2147483647
    low + (high - low) * seed / 2147483647
}

def elasticity = 200000000
def allowedStress = 160000
def steelWeight = 77
def damping = 0.97
def origin = 0 @ 0

class jointAt(place: Point) {
    def home: Point is public = place
    var position: Point is readable := place
    var velocity: Point := origin
    var force: Point := origin
    var load: Point is public := origin
    var mass: Number is public := 0

    method constrain(push: Point) -> Point { push }
    method pull(extra: Point) { force := force + extra }

    // Answers twice the kinetic energy.
    method advance -> Number {
        velocity := velocity * damping + constrain(force + load) / mass
        position := position + velocity
        force := origin
        mass * velocity.dot(velocity)
    }
}

class pinAt(place: Point) {
    inherit jointAt(place)
    method constrain(push: Point) -> Point is override { origin }
}

class rollerAt(place: Point) {
    inherit jointAt(place)
    method constrain(push: Point) -> Point is override { push.x @ 0 }
}

class barFrom(start) to(end) {
    def restLength: Number = start.home.distanceTo(end.home)
    var area: Number := 0.002
    var tension: Number := 0

    method stiffness -> Number { elasticity * area / restLength }
    method weight -> Number { steelWeight * area * restLength }
    method stress -> Number { tension.abs / area }
    method thicken { area := area * 1.15 * stress / allowedStress }

    // The masses are fictitious, and chosen so that a time step of 1 is stable.
    method bearOnJoints {
        for ([start, end]) do { joint ->
            joint.mass := joint.mass + stiffness
            joint.load := joint.load - (0 @ (weight / 2))
        }
    }

    method act {
        def span: Point = end.position - start.position
        def length: Number = span.length
        tension := stiffness * (length - restLength)
        def pull: Point = span * (tension / length)
        start.pull(pull)
        end.pull(-pull)
    }
}

class bridgeOf(panels: Number) width(width: Number) height(height: Number) {
    def deck = list.with(pinAt(origin))
    for (1..(panels - 1)) do { i -> deck.add(jointAt((i * width) @ 0)) }
    deck.add(rollerAt((panels * width) @ 0))
    def top = (1..panels).map { i -> jointAt(((i - 0.5) * width) @ height) } >> list
    def joints = deck.copy.addAll(top)
    def bars is public = list.empty
    for (1..panels) do { i ->
        bars.add(barFrom(deck.at(i)) to(deck.at(i + 1)))
        bars.add(barFrom(deck.at(i)) to(top.at(i)))
        bars.add(barFrom(top.at(i)) to(deck.at(i + 1)))
        if (i > 1) then { bars.add(barFrom(top.at(i - 1)) to(top.at(i))) }
    }

    method carry(lorry: Number) at(index: Number) {
        for (joints) do { joint ->
            joint.mass := 0
            joint.load := origin
        }
        for (bars) do { bar -> bar.bearOnJoints }
        deck.at(index).load := deck.at(index).load - (0 @ lorry)
    }

    // Lets the joints move until they come to rest. Answers the number of steps.
    method relax -> Number {
        for (1..5000) do { step ->
            for (bars) do { bar -> bar.act }
            var energy := 0
            for (joints) do { joint -> energy := energy + joint.advance }
            if (energy < 0.0000000001) then { return step }
        }
        5000
    }

    method sag -> Number {
        deck.fold { most, joint -> max(most, joint.home.y - joint.position.y) } startingWith 0
    }
}

var steps := 0
var thickened := 0
var steel := 0
var worstSag := 0
repeat (scale) times {
    def panels = (between 6 and 13).floor
    def bridge = bridgeOf(panels) width(between 3 and 5) height(between 3 and 4.5)
    def lorry = between 300 and 600
    for (2..panels) do { index ->
        bridge.carry(lorry) at(index)
        steps := steps + bridge.relax
        worstSag := max(worstSag, bridge.sag)
        for (bridge.bars) do { bar ->
            if (bar.stress > allowedStress) then {
                bar.thicken
                thickened := thickened + 1
            }
        }
    }
    steel := bridge.bars.fold { total, bar -> total + bar.weight } startingWith(steel)
}
print "bridges {scale}, steps {steps}, bars thickened {thickened}"
print "steel {steel.asStringDecimals 1} kN, worst sag {(worstSag * 1000).asStringDecimals 2} mm"
