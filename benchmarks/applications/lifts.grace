// Simulates the lifts of an office tower second by second, and compares three ways of choosing
// which car answers a call.

def scale = 52

def floors = 20

var seed := 1853
method roll(sides) {
    seed := (seed * 48271) % 2147483647
    1 + (seed % sides)
}

def idle = singleton "idle"
def moving = singleton "moving"
def loading = singleton "loading"

class passengerFrom(start) to(end) at(time) {
    def origin is public = start
    def destination is public = end
    def calledAt is public = time
}

trait metered {
    method energy is required
    method energy:=(amount) is required
    method spend(amount) { energy := energy + amount }
}

class car(capacity) secondsPerFloor(pace) {
    use metered
    var energy is public := 0
    var level is readable := 1
    var heading is readable := 1
    var state := idle
    var timer := 0
    var riders := list.empty
    var waiting := list.empty
    def stops = set.empty

    method load { riders.size + waiting.size }
    method stopCount { stops.size }
    method isIdle { state == idle }
    method serves(person) { true }
    method assign(person) {
        waiting.add(person)
        stops.add(person.origin)
    }
    method tick(now, log) {
        if (timer > 0) then {
            timer := timer - 1
            return
        }
        match (state)
            case { (idle) -> if (stops.isEmpty.not) then { decide(now, log) } }
            case { (moving) ->
                level := level + heading
                spend(costOfFloor)
                decide(now, log)
            }
            case { (loading) -> depart }
    }
    method costOfFloor is confidential { if (heading > 0) then { 10 + riders.size } else { 4 } }
    method decide(now, log) is confidential {
        if (stops.contains(level)) then { openDoors(now, log) } else { depart }
    }
    method depart is confidential {
        if (stops.isEmpty) then {
            state := idle
            return
        }
        if (stops.anySatisfy { stop -> ((stop - level) * heading) > 0 }.not) then {
            heading := -heading
        }
        if (level == 1) then { heading := 1 }
        if (level == floors) then { heading := -1 }
        state := moving
        timer := pace - 1
    }
    method openDoors(now, log) is confidential {
        stops.remove(level)
        def staying = list.empty
        for (riders) do { person ->
            if (person.destination == level) then {
                log.add(now - person.calledAt)
            } else {
                staying.add(person)
            }
        }
        def leftBehind = list.empty
        for (waiting) do { person ->
            if ((person.origin == level) && (staying.size < capacity)) then {
                staying.add(person)
                stops.add(person.destination)
            } else {
                leftBehind.add(person)
                stops.add(person.origin)
            }
        }
        riders := staying
        waiting := leftBehind
        spend 2
        state := loading
        timer := 5
    }
}

// An express car runs between the lobby and the upper half, and recovers energy on the way down.
class expressCar {
    inherit car 16 secondsPerFloor 1 alias ordinaryCost = costOfFloor
    method serves(person) is override { calls(person.origin) && { calls(person.destination) } }
    method calls(storey) is confidential { (storey == 1) || (storey > (floors / 2)) }
    method costOfFloor is override, confidential {
        if (heading > 0) then { ordinaryCost + 5 } else { -3 }
    }
}

trait dispatching {
    method costOf(lift) for(person) is required
    method choose(lifts) for(person) {
        var best := lifts.first
        var lowest := infinity
        for (lifts) do { lift ->
            if (lift.serves(person)) then {
                def cost = costOf(lift) for(person)
                if (cost < lowest) then {
                    best := lift
                    lowest := cost
                }
            }
        }
        best
    }
}

class nearestCar {
    use dispatching
    method name { "nearest" }
    method costOf(lift) for(person) { (lift.level - person.origin).abs }
}

class emptiestCar {
    use dispatching
    method name { "emptiest" }
    method costOf(lift) for(person) { lift.load }
}

class soonestCar {
    inherit nearestCar alias distanceOf(lift) to(person) = costOf(lift) for(person)
    method name is override { "soonest" }
    method costOf(lift) for(person) is override {
        def goingAway = lift.isIdle.not && (((person.origin - lift.level) * lift.heading) < 0)
        def detour = if (goingAway) then { floors } else { 0 }
        2 * (distanceOf(lift) to(person) + detour) + 6 * lift.stopCount
    }
}

method callerAt(now) {
    def office = 1 + roll(floors - 1)
    match (roll 5)
        case { 1 | 2 -> passengerFrom 1 to(office) at(now) }
        case { 3 | 4 -> passengerFrom(office) to 1 at(now) }
        else { passengerFrom(office) to(1 + ((office + roll(floors - 2)) % floors)) at(now) }
}

for ([nearestCar, emptiestCar, soonestCar]) do { policy ->
    var journeys := 0
    var seconds := 0
    var slowTail := 0
    var used := 0
    repeat (scale) times {
        def bank = list [expressCar]
        repeat 4 times { bank.add(car 10 secondsPerFloor 2) }
        def durations = list.empty
        for (1..7200) do { second ->
            if (roll 5 == 1) then {
                def caller = callerAt(second)
                policy.choose(bank) for(caller).assign(caller)
            }
            for (bank) do { each -> each.tick(second, durations) }
        }
        durations.sort
        journeys := journeys + durations.size
        seconds := durations.fold { sum, each -> sum + each } startingWith(seconds)
        slowTail := max(slowTail, durations.at((durations.size * 0.95).ceiling))
        used := bank.fold { sum, each -> sum + each.energy } startingWith(used)
    }
    def mean = (seconds / journeys).asStringDecimals 2
    print "{policy.name}: {journeys} journeys, mean {mean} s, slow {slowTail} s, energy {used}"
}
