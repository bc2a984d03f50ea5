// Takes a season's hotel bookings and cancellations, and refuses with exceptions those that break the house rules.

def scale = 40

def BookingError = Exception.refine "BookingError"
def InvalidStay = BookingError.refine "InvalidStay"
def SoldOut = BookingError.refine "SoldOut"
def OverBudget = BookingError.refine "OverBudget"
def UnknownReference = BookingError.refine "UnknownReference"

def season = 180
def nightlyRates = dictionary ["single"::7000, "double"::11000, "suite"::24000]
def grades = ["single", "double", "double", "suite"]

var seed := 31337
method between(low: Number) and(high: Number) -> Number {
    seed := (seed * 214013 + 2531011) % 2147483648
    low + ((seed ÷ 65536) % (high - low + 1))
}

class stayFrom(arrival: Number) nights(count: Number) {
    if (count < 1) then { InvalidStay.raise "a stay needs at least one night" }
    if ((arrival + count) > season) then { InvalidStay.raise "the hotel closes on day {season}" }
    def nights is public = arrival..(arrival + count - 1)
}

class roomOf(kind: String) {
    def grade is public = kind
    def taken = set.empty
    method isFreeFor(stay) -> Boolean { stay.nights.allSatisfy { night -> !taken.contains(night) } }
    method hold(stay) { taken.addAll(stay.nights) }
    method release(stay) { taken.removeAll(stay.nights) }
}

class hotel {
    def rooms = (1..40).map { number -> roomOf(grades.at((number % 4) + 1)) } >> list
    def bookings = dictionary.empty
    var issued is readable := 0
    var revenue is readable := 0

    method quote(grade: String, stay) -> Number {
        def rate = nightlyRates.at(grade)
        def full = stay.nights.fold { sum, night ->
            sum + (if ((night % 7) >= 5) then { rate * 1.25 } else { rate })
        } startingWith 0
        if (stay.nights.size >= 5) then { (full * 0.9).rounded } else { full }
    }

    method book(grade: String) during(wanted) within(budget: Number) {
        def free = rooms.find { each -> (each.grade == grade) && { each.isFreeFor(wanted) } }
            ifNone { SoldOut.raise "no {grade} is free" }
        def cost = quote(grade, wanted)
        if (cost > budget) then { OverBudget.raise "the stay costs {cost}" with(cost - budget) }
        free.hold(wanted)
        issued := issued + 1
        revenue := revenue + cost
        bookings.at "B{issued}" put(object {
            def room is public = free
            def stay is public = wanted
            def price is public = cost
        })
    }

    method cancel(reference: String) {
        def booking = bookings.at(reference) ifAbsent { UnknownReference.raise "there is no booking {reference}" }
        bookings.removeKey(reference)
        booking.room.release(booking.stay)
        revenue := revenue - (booking.price * 0.8).rounded
    }
}

method serveGuestAt(desk) {
    if (between 1 and 6 == 1) then { return desk.cancel "B{between 0 and(desk.issued)}" }
    def stay = stayFrom(between 1 and(season)) nights(between 0 and 9)
    def grade = grades.at(between 1 and 4)
    def budget = between 40 and 250 * 1000
    try {
        desk.book(grade) during(stay) within(budget)
    } catch { problem: SoldOut ->
        if (grade == "suite") then { problem.reraise }
        desk.book "suite" during(stay) within(budget)
    }
}

def refusals = dictionary.empty
var shortfall := 0
var served := 0
var takings := 0
repeat (scale) times {
    def desk = hotel
    repeat 3000 times {
        try {
            serveGuestAt(desk)
        } catch { problem: OverBudget ->
            shortfall := shortfall + problem.data
        } catch { problem: BookingError ->
            def reason = problem.exception.name
            refusals.at(reason) put(refusals.at(reason) ifAbsent { 0 } + 1)
        } finally {
            served := served + 1
        }
    }
    takings := takings + desk.revenue
}
print "served {served}, takings {takings}, shortfall {shortfall}"
refusals.keys.sorted.do { reason -> print "{reason} {refusals.at(reason)}" }
