// Plays seasons of a football pyramid: draws up fixtures, plays each match as a list of incidents,
// and keeps league tables, suspensions, scorers, promotion and relegation.

def scale = 210

var seed := 1888
method below(limit) {
    seed := (seed * 22695477 + 1) % 268435456
    (seed ÷ 256) % limit
}

def towns = ["Ash", "Brook", "Cole", "Dun", "Elm", "Fen", "Glen", "Holm", "Ivy"]
def endings = ["ford", "by", "ton", "wick"]

class player(shirt) of(clubName) {
    use identityEquality
    def name is public = "{clubName} no. {shirt}"
    def skill is public = 40 + below 50
    var bookings is public := 0
    var ban is public := 0
}

class club(title) {
    def name is public = title
    def squad = (1..16).map { shirt -> player(shirt) of(title) } >> list

    // Those who are banned sit this match out.
    method pickTeam {
        def fit = squad.filter { each -> each.ban == 0 } >> list
        squad.do { each -> each.ban := max(0, each.ban - 1) }
        def form = fit.map { each -> each::(each.skill + below 20) } >> list
        form.sortBy { a, b -> b.value - a.value }
        (1..min(11, form.size)).map { place -> form.at(place).key } >> list
    }
}

class recordOf(side) {
    def team is public = side
    var points is readable := 0
    var scored is readable := 0
    var conceded := 0
    method difference { scored - conceded }
    method enter(ours) against(theirs) {
        scored := scored + ours
        conceded := conceded + theirs
        points := points + (match (ours - theirs) case { >0 -> 3 } case { 0 -> 1 } else { 0 })
    }
}

type Goal = interface { scorer; isHome }
type Booking = interface { offender }
type Injury = interface { casualty; matchesOut }

class goalBy(who) atHome(flag) {
    def scorer is public = who
    def isHome is public = flag
}
class bookingOf(who) { def offender is public = who }
class injuryTo(who) lasting(count) {
    def casualty is public = who
    def matchesOut is public = count
}

method strengthOf(team) { team.fold { sum, each -> sum + each.skill } startingWith 0 }

method incidentsBetween(hosts) and(visitors) {
    def hostStrength = strengthOf(hosts) + 100
    def total = hostStrength + strengthOf(visitors)
    def incidents = list.empty
    repeat 30 times {
        def homeBall = below(total) < hostStrength
        def team = if (homeBall) then { hosts } else { visitors }
        def who = team.at(1 + below(team.size))
        def luck = below 1000
        if (luck < (who.skill * 1.3)) then {
            incidents.add(goalBy(who) atHome(homeBall))
        } elseif { luck >= 990 } then {
            incidents.add(injuryTo(who) lasting(1 + below 5))
        } elseif { luck >= 880 } then {
            incidents.add(bookingOf(who))
        }
    }
    incidents
}

def goals = dictionary.empty
def scorelines = dictionary.empty
def titles = dictionary.empty
var suspensions := 0

method count(key) in(tally) { tally.at(key) put(tally.at(key) ifAbsent { 0 } + 1) }

method play(home) against(away) {
    var homeGoals := 0
    var awayGoals := 0
    for (incidentsBetween(home.team.pickTeam) and(away.team.pickTeam)) do { incident ->
        match (incident) case { goal: Goal ->
            count(goal.scorer.name) in(goals)
            if (goal.isHome) then { homeGoals := homeGoals + 1 } else { awayGoals := awayGoals + 1 }
        } case { booking: Booking ->
            def who = booking.offender
            who.bookings := who.bookings + 1
            if ((who.bookings % 5) == 0) then {
                who.ban := who.ban + 1
                suspensions := suspensions + 1
            }
        } case { injury: Injury ->
            injury.casualty.ban := injury.casualty.ban + injury.matchesOut
        }
    }
    home.enter(homeGoals) against(awayGoals)
    away.enter(awayGoals) against(homeGoals)
    count(homeGoals @ awayGoals) in(scorelines)
}

def tieBreaks = [{ row -> row.points }, { row -> row.difference }, { row -> row.scored }]

method rank(a) against(b) {
    for (tieBreaks) do { measure ->
        def lead = measure.apply(b) - measure.apply(a)
        if (lead != 0) then { return lead }
    }
    a.team.name.compare(b.team.name)
}

// One club stays put while the others rotate, so that each meets every other at home and away.
method seasonOf(clubs) {
    def circle = clubs.map { each -> recordOf(each) } >> list
    for (1..(2 * (circle.size - 1))) do { round ->
        for (1..(circle.size / 2)) do { i ->
            def one = circle.at(i)
            def other = circle.at(circle.size + 1 - i)
            if (round.isOdd) then { play(one) against(other) } else { play(other) against(one) }
        }
        circle.insert(circle.removeLast) at 2
    }
    circle.sortBy { a, b -> rank(a) against(b) }.map { row -> row.team } >> list
}

method printTop(heading) of(tally) {
    def leaders = list.withAll(tally.bindings).sortBy { a, b -> b.value - a.value }
    for (1..min(3, leaders.size)) do { i ->
        print "{heading} {leaders.at(i).key}: {leaders.at(i).value}"
    }
}

var divisions := list [list.empty, list.empty, list.empty]
towns.keysAndValuesDo { i, town ->
    endings.do { ending -> divisions.at((i % 3) + 1).add(club(town ++ ending)) }
}
repeat (scale) times {
    divisions := divisions.map { clubs -> seasonOf(clubs) } >> list
    count(divisions.first.first.name) in(titles)
    for (1..2) do { level ->
        def upper = divisions.at(level)
        def lower = divisions.at(level + 1)
        def relegated = [upper.removeLast, upper.removeLast]
        upper.addAll [lower.removeFirst, lower.removeFirst]
        lower.addAllFirst(relegated)
    }
}
printTop "champions" of(titles)
printTop "scorer" of(goals)
printTop "score" of(scorelines)
print "different scores {scorelines.size}, suspensions {suspensions}"
