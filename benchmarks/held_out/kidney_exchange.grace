// Runs a kidney exchange month by month: patients whose own donors do not suit them are matched in
// cycles of two or three, and in chains that begin with a donor who has no patient.

def scale = 28

var seed := 1954
method roll(sides) {
    seed := (seed * 69621) % 2147483647
    1 + (seed % sides)
}

method bloodGroup {
    match (roll 100)
        case { ≤45 -> "O" }
        case { (>45) & (≤85) -> "A" }
        case { (>85) & (≤96) -> "B" }
        case { >96 -> "AB" }
}

method antigens(count) {
    def chosen = set.empty
    while { chosen.size < count } do { chosen.add(roll 60) }
    chosen
}

class donor {
    def blood is public = bloodGroup
    def tissue is public = antigens 6

    method suits(patient) {
        def bloodFits = (blood == "O") || (patient.blood == "AB") || (blood == patient.blood)
        bloodFits && { tissue.allSatisfy { each -> patient.antibodies.contains(each).not } }
    }
}

class pairJoining(month) {
    use identityEquality
    def joined is public = month
    def blood is public = bloodGroup
    def antibodies is public = antigens(if (roll 3 == 1) then { 18 + roll 14 } else { 4 + roll 8 })
    def giver is public = donor

    method priorityIn(now) { 10 + antibodies.size + now - joined }
}

class exchangeAmong(pairs) in(month) {
    def members is public = pairs
    def worth is public = pairs.fold { sum, each -> sum + each.priorityIn(month) } startingWith 0
}

class registry {
    // For each waiting pair, the pairs to whose patient its donor could give.
    def givesTo = dictionary.empty

    method size { givesTo.size }
    method waiting { givesTo.keys >> list }
    method enrol(newcomer) {
        def takers = set.empty
        givesTo.keysAndValuesDo { other, theirs ->
            if (newcomer.giver.suits(other)) then { takers.add(other) }
            if (other.giver.suits(newcomer)) then { theirs.add(newcomer) }
        }
        givesTo.at(newcomer) put(takers)
    }
    method withdraw(leavers) {
        givesTo.removeAllKeys(leavers)
        givesTo.valuesDo { takers -> takers.removeAll(leavers) ifAbsent { } }
    }
    method cyclesIn(month) {
        def found = list.empty
        def seen = set.empty
        givesTo.keysAndValuesDo { a, takers ->
            seen.add(a)
            for (takers -- seen) do { b ->
                for (givesTo.at(b)) do { c ->
                    if (c == a) then {
                        found.add(exchangeAmong [a, b] in(month))
                    } elseif { seen.contains(c).not && { givesTo.at(c).contains(a) } } then {
                        found.add(exchangeAmong [a, b, c] in(month))
                    }
                }
            }
        }
        found
    }
    method bestChainTo(candidates) after(path) in(month) {
        var best := exchangeAmong(path) in(month)
        if (path.size == 3) then { return best }
        for (candidates) do { next ->
            if (path.contains(next).not) then {
                def longer = list.withAll(path).add(next)
                def chain = bestChainTo(givesTo.at(next)) after(longer) in(month)
                if (chain.worth > best.worth) then { best := chain }
            }
        }
        best
    }
}

def kinds = dictionary ["swap"::0, "three-way"::0, "chain"::0]
def waits = dictionary ["O"::list.empty, "A"::list.empty, "B"::list.empty, "AB"::list.empty]
var cyclesSeen := 0
var stillWaiting := 0

method record(exchange) under(kind) in(month) {
    kinds.at(kind) put(kinds.at(kind) + exchange.members.size)
    for (exchange.members) do { each -> waits.at(each.blood).add(month - each.joined) }
}

repeat (scale) times {
    def pool = registry
    for (1..36) do { month ->
        repeat 25 times {
            def pair = pairJoining(month)
            if (pair.giver.suits(pair).not) then { pool.enrol(pair) }
        }
        def cycles = pool.cyclesIn(month).sortBy { a, b -> b.worth - a.worth }
        cyclesSeen := cyclesSeen + cycles.size
        def matched = set.empty
        for (cycles) do { cycle ->
            if (cycle.members.anySatisfy { each -> matched.contains(each) }.not) then {
                matched.addAll(cycle.members)
                def kind = if (cycle.members.size == 2) then { "swap" } else { "three-way" }
                record(cycle) under(kind) in(month)
            }
        }
        pool.withdraw(matched)

        def altruist = donor
        def suited = pool.waiting.filter { each -> altruist.suits(each) }
        def chain = pool.bestChainTo(suited) after [] in(month)
        record(chain) under "chain" in(month)
        pool.withdraw(chain.members)
        pool.withdraw(pool.waiting.filter { _ -> roll 40 == 1 } >> list)
    }
    stillWaiting := stillWaiting + pool.size
}
print "{cyclesSeen} cycles considered, {stillWaiting} pairs still waiting"
kinds.keysAndValuesDo { kind, count -> print "{kind}: {count} transplants" }
waits.keysAndValuesDo { group, months ->
    months.sort
    def slow = months.at((months.size * 0.9).ceiling)
    print "group {group}: {months.size} patients, nine in ten within {slow} months"
}
