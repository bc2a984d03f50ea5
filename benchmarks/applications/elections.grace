// Counts ranked ballots in many constituencies by single transferable vote, and compares the
// winners with those that the Borda and Condorcet rules would choose.

def scale = 90

var seed := 1832
method below(limit) {
    seed := (seed * 48271) % 2147483647
    seed % limit
}

def platforms = dictionary ["Workers"::15, "Green"::30, "Liberal"::50, "Farmers"::65, "Union"::85]
def seats = 4
def wholeVote = 10000

class candidate(number) of(partyName) {
    use identityEquality
    def name is public = "{partyName} {number}"
    def party is public = partyName
    def stance is public = platforms.at(partyName) + below 21 - 10
    def charm is public = below 15
}

class ballotRanking(choices) {
    def ranking is public = choices
    var weight is public := wholeVote
    method prefers(one) to(other) {
        ranking.find { each -> (each == one) || (each == other) } ifNone { return false } == one
    }
}

method nominate {
    def field = list.empty
    platforms.keysDo { party ->
        for (1..(1 + below 3)) do { number -> field.add(candidate(number) of(party)) }
    }
    field
}

method voteAmong(field) {
    def leaning = below 50 + below 50
    def opinions = field.map { each ->
        each::((each.stance - leaning).abs - each.charm + below 25)
    } >> list
    opinions.sortBy { a, b -> a.value - b.value }
    def marked = min(field.size, 2 + below 7)
    ballotRanking((1..marked).map { place -> opinions.at(place).key } >> list)
}

method sum(numbers) { numbers.fold { total, each -> total + each } startingWith 0 }

method transferableVote(field, ballots) {
    def quota = ((ballots.size * wholeVote) ÷ (seats + 1)) + 1
    def piles = dictionary.withAll(field.map { each -> each::list.empty })
    def passOn = { ballot ->
        def hopefuls = ballot.ranking.filter { each -> piles.containsKey(each) }
        if (hopefuls.isEmpty.not) then { piles.at(hopefuls.first).add(ballot) }
    }
    ballots.do(passOn)
    def elected = list.empty
    while { elected.size < seats } do {
        def standings = piles.bindings.map { pile ->
            pile.key :: sum(pile.value.map { ballot -> ballot.weight })
        }.sortedBy { a, b -> b.value - a.value } >> list
        def leader = standings.first
        def wins = (leader.value >= quota) || ((piles.size + elected.size) <= seats)
        def leaving = if (wins) then { leader.key } else { standings.last.key }
        def freed = piles.at(leaving)
        piles.removeKey(leaving)
        if (wins) then {
            elected.add(leaving)
            def surplus = max(0, leader.value - quota)
            freed.do { ballot ->
                ballot.weight := (ballot.weight * surplus) ÷ max(1, leader.value)
            }
        }
        freed.do(passOn)
    }
    elected
}

method bordaWinner(field, ballots) {
    def points = dictionary.withAll(field.map { each -> each::0 })
    ballots.do { ballot ->
        ballot.ranking.keysAndValuesDo { place, choice ->
            points.at(choice) put(points.at(choice) + field.size - place)
        }
    }
    field.fold { best, each ->
        if (points.at(each) > points.at(best)) then { each } else { best }
    } startingWith(field.first)
}

method support(one) against(other) in(ballots) {
    ballots.fold { count, ballot ->
        if (ballot.prefers(one) to(other)) then { count + 1 } else { count }
    } startingWith 0
}

method condorcetWinners(field, ballots) {
    field.filter { one ->
        field.allSatisfy { other ->
            (one == other) || {
                support(one) against(other) in(ballots) > support(other) against(one) in(ballots)
            }
        }
    } >> list
}

def chamber = dictionary.withAll(platforms.keys.map { party -> party::0 })
var bordaSeated := 0
var condorcetSeated := 0
var paradoxes := 0
repeat (scale) times {
    def field = nominate
    def ballots = (1..1500).map { _ -> voteAmong(field) } >> list
    def elected = transferableVote(field, ballots)
    elected.do { member -> chamber.at(member.party) put(chamber.at(member.party) + 1) }
    if (elected.contains(bordaWinner(field, ballots))) then { bordaSeated := bordaSeated + 1 }
    def unbeaten = condorcetWinners(field, ballots)
    if (unbeaten.isEmpty) then {
        paradoxes := paradoxes + 1
    } elseif { elected.contains(unbeaten.first) } then {
        condorcetSeated := condorcetSeated + 1
    }
}
chamber.keysAndValuesDo { party, won -> print "{party} {won}" }
print "seated: Borda winners {bordaSeated}, Condorcet winners {condorcetSeated}"
print "no Condorcet winner in {paradoxes} of {scale}"
