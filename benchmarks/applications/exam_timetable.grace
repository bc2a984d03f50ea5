// Timetables a university's examinations so that no student has two at once, then moves chains of
// clashing papers between sittings to spread out each student's work.

def scale = 30

def subjects = ["ART", "BIO", "CHE", "ECO", "GEO", "HIS", "LAW", "MAT", "MUS", "PHY"]
def papersPerYear = 6

var seed := 1209
method upTo(limit) {
    seed := (seed * 39373) % 2147483647
    1 + (seed % limit)
}

class paper(title) {
    use identityEquality
    def code is public = title
    def candidates is public = set.empty
    // From each paper that clashes with this one to the number of students who take both.
    def clashes is public = dictionary.empty
    var sitting is public := 0
}

method enrol(students) {
    def papers = dictionary.empty
    for (1..students) do { student ->
        def major = upTo(subjects.size)
        def year = upTo 3
        def choices = set.empty
        while { choices.size < 5 } do {
            def subject = subjects.at(if (upTo 6 == 1) then { upTo(subjects.size) } else { major })
            choices.add "{subject}{year}0{upTo(papersPerYear)}"
        }
        for (choices) do { code ->
            if (papers.containsKey(code).not) then { papers.at(code) put(paper(code)) }
            papers.at(code).candidates.add(student)
        }
    }
    papers.values.sortedBy { a, b -> a.code.compare(b.code) } >> list
}

method findClashes(papers) {
    for (1..(papers.size - 1)) do { i ->
        for ((i + 1)..papers.size) do { j ->
            def one = papers.at(i)
            def other = papers.at(j)
            def shared = (one.candidates ** other.candidates).size
            if (shared > 0) then {
                one.clashes.at(other) put(shared)
                other.clashes.at(one) put(shared)
            }
        }
    }
}

// The paper with the fewest sittings left to it goes next. Answers the number of sittings.
method allocate(papers) {
    def barred = dictionary.empty
    for (papers) do { each -> barred.at(each) put(set.empty) }
    def pending = set.withAll(papers)
    var sittings := 0
    while { pending.isEmpty.not } do {
        var next := pending.first
        for (pending) do { each ->
            def lead = barred.at(each).size - barred.at(next).size
            if ((lead > 0) || { (lead == 0) && (each.clashes.size > next.clashes.size) }) then {
                next := each
            }
        }
        var slot := 1
        while { barred.at(next).contains(slot) } do { slot := slot + 1 }
        next.sitting := slot
        sittings := max(sittings, slot)
        pending.remove(next)
        next.clashes.keysDo { other -> barred.at(other).add(slot) }
    }
    sittings
}

def penalties = [16, 8, 4, 2, 1]

method strainOf(papers) {
    var strain := 0
    for (papers) do { each ->
        each.clashes.keysAndValuesDo { other, shared ->
            def gap = (each.sitting - other.sitting).abs
            strain := strain + shared * penalties.at(gap) ifAbsent { 0 }
        }
    }
    strain
}

// The papers that must all change places if this one is to move to the target sitting.
method chainFrom(start) towards(target) {
    def chain = set [start]
    def queue = list [start]
    while { queue.isEmpty.not } do {
        queue.removeFirst.clashes.keysDo { other ->
            def involved = (other.sitting == target) || (other.sitting == start.sitting)
            if (involved && { chain.contains(other).not }) then {
                chain.add(other)
                queue.add(other)
            }
        }
    }
    chain
}

method swap(chain) between(one) and(other) {
    for (chain) do { each -> each.sitting := one + other - each.sitting }
}

method improve(papers) within(sittings) {
    var moves := 0
    repeat 600 times {
        def chosen = papers.at(upTo(papers.size))
        def source = chosen.sitting
        def target = upTo(sittings)
        if (target != source) then {
            def chain = chainFrom(chosen) towards(target)
            def before = strainOf(chain)
            swap(chain) between(source) and(target)
            if (strainOf(chain) < before) then {
                moves := moves + 1
            } else {
                swap(chain) between(source) and(target)
            }
        }
    }
    moves
}

var totalSittings := 0
var firstStrain := 0
var finalStrain := 0
var totalMoves := 0
var largestHall := 0
repeat (scale) times {
    def session = enrol 700
    findClashes(session)
    def needed = allocate(session)
    totalSittings := totalSittings + needed
    firstStrain := firstStrain + strainOf(session) / 2
    totalMoves := totalMoves + improve(session) within(needed + 3)
    finalStrain := finalStrain + strainOf(session) / 2
    for (1..(needed + 3)) do { n ->
        def seated = set.empty
        session.filter { p -> p.sitting == n }.do { p -> seated.addAll(p.candidates) }
        largestHall := max(largestHall, seated.size)
    }
}
print "sittings {totalSittings}"
print "strain {firstStrain}, and {finalStrain} after {totalMoves} moves"
print "most desks at once {largestHall}"
