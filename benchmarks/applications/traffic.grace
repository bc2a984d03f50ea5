// Simulates cars, lorries and buses on a ring road with traffic lights, by the Nagel-Schreckenberg rules.

def scale = 55

def roadLength = 3000

def chance = object {
    var state := 1992
    method next {
        state := (state * 9301 + 49297) % 233280
        state / 233280
    }
    method of(probability) { next < probability }
}

trait dawdling {
    method distraction is required
    method adjust(wanted) { if ((wanted > 0) && { chance.of(distraction) }) then { wanted - 1 } else { wanted } }
}

trait diesel {
    method speed is required
    method consumption { 4 + 3 * speed }
}

class vehicleAt(start) {
    var position is readable := start
    var speed is readable := 0
    var travelled is readable := 0
    var fuel is readable := 0

    method topSpeed is required
    method adjust(wanted) { wanted }
    method consumption { 1 + speed }
    method plan(room) { speed := adjust(min(min(speed + 1, topSpeed), room)) }
    method advance {
        position := (position + speed) % roadLength
        travelled := travelled + speed
        fuel := fuel + consumption
    }
}

class carAt(start) {
    inherit vehicleAt(start)
    use dawdling
    method kind { "cars" }
    method topSpeed { 5 }
    method distraction { 0.2 }
}

class lorryAt(start) {
    inherit vehicleAt(start)
    use dawdling
    use diesel
    method kind { "lorries" }
    method topSpeed { 3 }
    method distraction { 0.1 }
}

class busAt(start) {
    inherit vehicleAt(start) alias drive(_) = plan(_)
    use diesel
    var sinceStop := 0
    method kind { "buses" }
    method topSpeed { 4 }
    method plan(room) is override {
        sinceStop := (sinceStop + 1) % 60
        drive(if (sinceStop < 5) then { 0 } else { room })
    }
}

method roomBeforeLight(position) at(time) {
    def section = (position / 250).floor
    if (((time + section * 7) % 40) < 12) then { 249 - (position % 250) } else { roadLength }
}

def fleet = list.empty
for (0..299) do { place ->
    def draw = chance.next
    fleet.add(if (draw < 0.7) then { carAt(place * 10) }
        elseif { draw < 0.9 } then { lorryAt(place * 10) }
        else { busAt(place * 10) })
}

var standing := 0
for (1..(scale * 500)) do { time ->
    fleet.keysAndValuesDo { index, each ->
        def ahead = fleet.at((index % fleet.size) + 1)
        def gap = (ahead.position - each.position - 1) % roadLength
        each.plan(min(gap, roomBeforeLight(each.position) at(time)))
    }
    fleet.do { each ->
        each.advance
        if (each.speed == 0) then { standing := standing + 1 }
    }
}

for (["cars", "lorries", "buses"]) do { kind ->
    def group = fleet.filter { each -> each.kind == kind }
    def distance = group.fold { sum, each -> sum + each.travelled } startingWith 0
    def fuel = group.fold { sum, each -> sum + each.fuel } startingWith 0
    print "{kind}: distance {distance}, fuel {fuel}"
}
print "standing {standing}"
