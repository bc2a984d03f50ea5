// A constraint solver over finite domains: propagation, a trail for undoing, and depth-first search.
// It counts queens placements, magic squares, map colourings, timetables and solutions of a word sum.
import "harness" as harness

// ---- Variables. A domain is a set of numbers from 0 to 29, held as bits.

method bitFor(number) { 1.bitShiftLeft(number) }

method bitsFrom(low) to(high) {
    if (low > high) then { 0 } else { bitFor(high + 1) - bitFor(low) }
}

class variableIn(owner) from(low) to(high) {
    def watchers = list.empty
    var domain := bitsFrom(low) to(high)
    var lowest is readable := low
    var highest is readable := high

    method isFixed { lowest == highest }
    method allows(number) { domain.bitAnd(bitFor(number)) != 0 }
    method watchedBy(watcher) { watchers.add(watcher) }

    method size {
        var count := 0
        var bits := domain
        while { bits != 0 } do {
            bits := bits.bitAnd(bits - 1)
            count := count + 1
        }
        count
    }

    // These narrow the domain, and answer false if nothing would be left of it.

    method fixAt(number) { narrowTo(domain.bitAnd(bitFor(number))) }

    method forbid(number) {
        if ((number < lowest) || { number > highest } || { allows(number).not }) then { return true }
        narrowTo(domain - bitFor(number))
    }

    method keepFrom(least) to(most) {
        narrowTo(domain.bitAnd(bitsFrom(max(least, lowest)) to(min(most, highest))))
    }

    method narrowTo(bits) is confidential {
        if (bits == domain) then { return true }
        if (bits == 0) then { return false }
        owner.remember(changeOf(self) domain(domain) from(lowest) to(highest))
        domain := bits
        while { allows(lowest).not } do { lowest := lowest + 1 }
        while { allows(highest).not } do { highest := highest - 1 }
        watchers.do { each -> owner.schedule(each) }
        true
    }

    method restore(bits) from(least) to(most) {
        domain := bits
        lowest := least
        highest := most
    }
}

class changeOf(changed) domain(bits) from(least) to(most) {
    method undo { changed.restore(bits) from(least) to(most) }
}

// ---- Constraints

class constraintOn(watched) {
    var isScheduled is public := false
    watched.do { each -> each.watchedBy(self) }

    // Narrows the domains, and answers false if the constraint cannot hold.
    method propagate is abstract
}

// left differs from right + offset.
class differ(left, right) by(offset) {
    inherit constraintOn [left, right]

    method propagate {
        if (left.isFixed) then { return right.forbid(left.lowest - offset) }
        if (right.isFixed) then { return left.forbid(right.lowest + offset) }
        true
    }
}

// earlier + gap is at most later.
class precede(earlier, later) by(gap) {
    inherit constraintOn [earlier, later]

    method propagate {
        earlier.keepFrom 0 to(later.highest - gap) && { later.keepFrom(earlier.lowest + gap) to 29 }
    }
}

class allDifferent(members) {
    inherit constraintOn(members)

    method propagate {
        for (members.indices) do { i ->
            if (members.at(i).isFixed && { spreadFrom(i).not }) then { return false }
        }
        true
    }

    method spreadFrom(index) is confidential {
        def taken = members.at(index).lowest
        for (members.indices) do { j ->
            if ((j != index) && { members.at(j).forbid(taken).not }) then { return false }
        }
        true
    }
}

// Two activities that must not overlap in time.
class apart(one) lasting(oneLength) from(other) lasting(otherLength) {
    inherit constraintOn [one, other]

    method propagate {
        def oneMayLead = (one.lowest + oneLength) <= other.highest
        def otherMayLead = (other.lowest + otherLength) <= one.highest
        if (oneMayLead && otherMayLead) then {
            true
        } elseif { oneMayLead } then {
            order(one, other) by(oneLength)
        } else {
            otherMayLead && { order(other, one) by(otherLength) }
        }
    }

    method order(leader, follower) by(length) is confidential {
        leader.keepFrom 0 to(follower.highest - length) && { follower.keepFrom(leader.lowest + length) to 29 }
    }
}

class term(weight', unknown') {
    def weight is public = weight'
    def unknown is public = unknown'

    method least { weight * (if (weight > 0) then { unknown.lowest } else { unknown.highest }) }
    method most { weight * (if (weight > 0) then { unknown.highest } else { unknown.lowest }) }

    method confineFrom(low) to(high) {
        if (weight > 0) then {
            unknown.keepFrom((low / weight).ceiling) to((high / weight).floor)
        } else {
            unknown.keepFrom((high / weight).ceiling) to((low / weight).floor)
        }
    }
}

class sumOf(terms) equals(total) {
    inherit constraintOn(terms.map { each -> each.unknown })

    method propagate {
        def least = terms.fold { sum, each -> sum + each.least } startingWith 0
        def most = terms.fold { sum, each -> sum + each.most } startingWith 0
        terms.allSatisfy { each ->
            each.confineFrom(total - most + each.most) to(total - least + each.least)
        }
    }
}

// ---- Search

class solver {
    def variables = list.empty
    def agenda = list.empty
    def trail = list.empty
    var solutions := 0
    var failures := 0
    var digest := 0

    method variables(count) from(low) to(high) {
        def fresh = list.empty
        repeat (count) times { fresh.add(variableIn(self) from(low) to(high)) }
        variables.addAll(fresh)
        fresh
    }

    method remember(change) { trail.addLast(change) }

    method schedule(rule) {
        if (rule.isScheduled.not) then {
            rule.isScheduled := true
            agenda.addLast(rule)
        }
    }

    method solve {
        if (settle) then { explore }
        harness.mix(digest, solutions * 1000 + failures)
    }

    // Propagates until nothing changes, and answers whether every constraint can still hold.
    method settle is confidential {
        var isConsistent := true
        while { agenda.isEmpty.not } do {
            def rule = agenda.removeLast
            rule.isScheduled := false
            isConsistent := isConsistent && { rule.propagate }
        }
        isConsistent
    }

    method explore is confidential {
        def chosen = tightestVariableIfNone {
            recordSolution
            return
        }
        for (chosen.lowest..chosen.highest) do { candidate ->
            if (chosen.allows(candidate)) then {
                def mark = trail.size
                chosen.fixAt(candidate)
                if (settle) then { explore } else { failures := failures + 1 }
                while { trail.size > mark } do { trail.removeLast.undo }
            }
        }
    }

    method tightestVariableIfNone(action) is confidential {
        var best := variables.first
        var bestSize := 99
        for (variables) do { each ->
            if (each.isFixed.not && { each.size < bestSize }) then {
                best := each
                bestSize := each.size
            }
        }
        if (best.isFixed) then { action.apply } else { best }
    }

    method recordSolution is confidential {
        solutions := solutions + 1
        variables.do { each -> digest := harness.mix(digest, each.lowest) }
    }
}

// ---- Problems

method queens(count) {
    def problem = solver
    def rows = problem.variables(count) from 1 to(count)
    problem.schedule(allDifferent(rows))
    for (1..count) do { i ->
        for ((i + 1)..count) do { j ->
            problem.schedule(differ(rows.at(i), rows.at(j)) by(j - i))
            problem.schedule(differ(rows.at(i), rows.at(j)) by(i - j))
        }
    }
    problem.solve
}

method magicSquare {
    def problem = solver
    def cells = problem.variables 9 from 1 to 9
    def lines = [[1, 2, 3], [4, 5, 6], [7, 8, 9], [1, 4, 7], [2, 5, 8], [3, 6, 9], [1, 5, 9], [3, 5, 7]]
    problem.schedule(allDifferent(cells))
    for (lines) do { line ->
        def terms = list.withAll(line.map { index -> term(1, cells.at(index)) })
        problem.schedule(sumOf(terms) equals 15)
    }
    problem.solve
}

// SEND + MORE = MONEY, with the letters in the order S E N D M O R Y.
method wordSum {
    def problem = solver
    def letters = problem.variables 8 from 0 to 9
    def terms = list.empty
    for ([1000, 91, -90, 1, -9000, -900, 10, -1]) and (letters) do { weight, letter ->
        terms.add(term(weight, letter))
    }
    letters.first.forbid 0
    letters.fifth.forbid 0
    problem.schedule(allDifferent(letters))
    problem.schedule(sumOf(terms) equals 0)
    problem.solve
}

// Regions in a ring, each touching the next one and the one three further on.
method colouring(count) {
    def problem = solver
    def regions = problem.variables(count) from 1 to 3
    for (1..count) do { i ->
        problem.schedule(differ(regions.at(i), regions.at((i % count) + 1)) by 0)
        problem.schedule(differ(regions.at(i), regions.at(((i + 2) % count) + 1)) by 0)
    }
    problem.solve
}

// Lectures of one or two hours in one room, where each comes before the one three places later.
method timetable(count) {
    def problem = solver
    def starts = problem.variables(count) from 0 to((count * 3 / 2).floor)
    def lengthOf = { index -> 1 + (index % 2) }
    for (1..count) do { i ->
        for ((i + 1)..count) do { j ->
            problem.schedule(
                apart(starts.at(i)) lasting(lengthOf.apply(i)) from(starts.at(j)) lasting(lengthOf.apply(j))
            )
        }
        if ((i + 3) <= count) then {
            problem.schedule(precede(starts.at(i), starts.at(i + 3)) by(lengthOf.apply(i)))
        }
    }
    problem.solve
}

method solveAll(rounds) {
    def extra = if (rounds > 1) then { 3 } else { 0 }
    var checksum := 0
    repeat (rounds) times {
        def results = [
            queens(4 + extra), magicSquare, wordSum, colouring(4 + extra * 2), timetable(2 + extra)
        ]
        results.do { each -> checksum := harness.mix(checksum, each) }
    }
    checksum
}

harness.measure { size -> solveAll(size) } full 14 giving 373336 small 1 giving 625924
