// Spreads an infection through the homes, schools and offices of a small town, and compares doing
// nothing with isolating the sick and with tracing their contacts as well.

def scale = 35

var seed := 1854
method roll(sides) {
    seed := (seed * 48271) % 2147483647
    1 + (seed % sides)
}
method pick(choices) { choices.at(roll(choices.size)) }

def susceptible = singleton "susceptible"
def incubating = singleton "incubating"
def infectious = singleton "infectious"
def recovered = singleton "recovered"

// The risk is the chance in a thousand that one meeting passes the infection on.
class place(kind) risk(perThousand) {
    def name is public = kind
    def risk is public = perThousand
    def members is public = list.empty

    method isOpenOn(day) { (day % 7) < 5 }
    method meetings(action) { repeat 6 times { action.apply(pick(members)) } }
}

class household {
    inherit place "home" risk 70
    method isOpenOn(day) is override { true }
    method meetings(action) is override { members.do(action) }
}

class personOf(house) attending(venue) {
    use identityEquality
    def home is public = house
    def daytime is public = venue
    def contacts is public = set.empty
    var stage is readable := susceptible
    var daysLeft := 0
    var confinedUntil is public := 0
    var infected is public := 0

    method catchIt {
        stage := incubating
        daysLeft := 1 + roll 4
    }
    method isOutOn(day) { day ≥ confinedUntil }
    method passDay(onSymptoms) {
        daysLeft := daysLeft - 1
        match (stage)
            case { (incubating) ->
                if (daysLeft == 0) then {
                    stage := infectious
                    daysLeft := 7
                }
            }
            case { (infectious) ->
                if ((daysLeft == 4) && { roll 3 > 1 }) then { onSymptoms.apply(self) }
                if (daysLeft == 0) then { stage := recovered }
            }
    }
}

method buildTown {
    def schools = (1..20).map { _ -> place "school" risk 45 } >> list
    def offices = (1..90).map { _ -> place "office" risk 35 } >> list
    def people = list.empty
    repeat 600 times {
        def house = household
        for (1..roll 5) do { n ->
            def venues = if (n > 2) then { schools } else { offices }
            def resident = personOf(house) attending(pick(venues))
            house.members.add(resident)
            resident.daytime.members.add(resident)
            people.add(resident)
        }
    }
    people
}

class laissezFaire {
    def sources is public = dictionary ["home"::0, "school"::0, "office"::0]
    var daysConfined is readable := 0
    var peak is readable := 0

    method name { "nothing" }
    method respondTo(patient) on(day) { }
    method confine(someone) from(day) for(days) is confidential {
        def added = day + days - max(day, someone.confinedUntil)
        if (added > 0) then {
            daysConfined := daysConfined + added
            someone.confinedUntil := day + days
        }
    }
    method mix(carrier) at(venue) on(day) into(cases) is confidential {
        venue.meetings { other ->
            if ((other ≠ carrier) && { (venue.name == "home") || other.isOutOn(day) }) then {
                carrier.contacts.add(other)
                if ((other.stage == susceptible) && { roll 1000 ≤ venue.risk }) then {
                    other.catchIt
                    cases.add(other)
                    carrier.infected := carrier.infected + 1
                    sources.at(venue.name) put(sources.at(venue.name) + 1)
                }
            }
        }
    }
    method runIn(people) {
        var active := (1..8).map { n -> people.at(n * 100) } >> list
        for (active) do { each -> each.catchIt }
        var day := 0
        while { active.isEmpty.not } do {
            day := day + 1
            def fresh = list.empty
            for (active.filter { each -> each.stage == infectious }) do { carrier ->
                mix(carrier) at(carrier.home) on(day) into(fresh)
                if (carrier.isOutOn(day) && carrier.daytime.isOpenOn(day)) then {
                    mix(carrier) at(carrier.daytime) on(day) into(fresh)
                }
            }
            for (active) do { each -> each.passDay { patient -> respondTo(patient) on(day) } }
            active := (active.filter { each -> each.stage ≠ recovered } >> list).addAll(fresh)
            peak := max(peak, active.size)
        }
    }
}

class isolation {
    inherit laissezFaire
    method name is override { "isolation" }
    method respondTo(patient) on(day) is override { confine(patient) from(day) for 7 }
}

class tracing {
    inherit isolation alias isolate(patient) on(day) = respondTo(patient) on(day)
    method name is override { "tracing" }
    method respondTo(patient) on(day) is override {
        isolate(patient) on(day)
        for (patient.contacts) do { each ->
            if (roll 4 > 1) then { confine(each) from(day) for 10 }
        }
    }
}

for ([laissezFaire, isolation, tracing]) do { policy ->
    var spreaders := 0
    repeat (scale) times {
        def people = buildTown
        policy.runIn(people)
        for (people) do { each -> if (each.infected ≥ 5) then { spreaders := spreaders + 1 } }
    }
    print "{policy.name}: peak {policy.peak}, {policy.daysConfined} days confined"
    print "  {spreaders} people infected five or more"
    policy.sources.keysAndValuesDo { kind, count -> print "  caught at {kind}: {count}" }
}
