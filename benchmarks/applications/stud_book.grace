// Keeps the stud book of a rare breed of sheep: pairs each ewe with the least related of the best
// rams, by memoised kinship, and follows inbreeding and founders' lines over the years.

def scale = 50

var seed := 1865
method uniform {
    seed := (seed * 48271) % 2147483647
    seed / 2147483647
}
method coinFlip { uniform < 0.5 }

def unrecorded = object {
    method isRecorded { false }
}

class sheep(tag) sire(father) dam(mother) genes(alleles) {
    use equality
    def number is public = tag
    def sire is public = father
    def dam is public = mother
    def genes is public = alleles
    def isRam is public = coinFlip
    def fleece is public = alleles.fold { sum, pair -> sum + pair.first + pair.second }
        startingWith(uniform * 4)

    method isRecorded { true }
    method ==(other) { number == other.number }
    method hash { number.hash }
    method gamete {
        genes.map { pair -> if (coinFlip) then { pair.first } else { pair.second } } >> list
    }
    method ancestorsWithin(generations) {
        def found = set.empty
        if (generations > 0) then {
            for ([sire, dam]) do { parent ->
                if (parent.isRecorded) then {
                    found.add(parent).addAll(parent.ancestorsWithin(generations - 1))
                }
            }
        }
        found
    }
}

class studBook {
    def kinships = dictionary.empty
    var entries is readable := 0

    method enter(father, mother, alleles) {
        entries := entries + 1
        sheep(entries) sire(father) dam(mother) genes(alleles)
    }

    method founder {
        def allele = { if (coinFlip) then { 1 } else { 0 } }
        enter(unrecorded, unrecorded, (1..8).map { _ -> [allele.apply, allele.apply] } >> list)
    }

    method lambOf(ram) and(ewe) {
        def alleles = list.empty
        for (ram.gamete) and (ewe.gamete) do { his, hers -> alleles.add [his, hers] }
        enter(ram, ewe, alleles)
    }

    // The chance that a gene drawn from each is a copy of the same ancestral gene.
    method kinship(a, b) {
        if (!a.isRecorded || !b.isRecorded) then { return 0 }
        if (a.number < b.number) then { return kinship(b, a) }
        def key = "{a.number}x{b.number}"
        kinships.at(key) ifAbsent {
            def value = if (a == b) then {
                (1 + inbreeding(a)) / 2
            } else {
                (kinship(a.sire, b) + kinship(a.dam, b)) / 2
            }
            kinships.at(key) put(value)
            value
        }
    }

    method inbreeding(animal) { kinship(animal.sire, animal.dam) }
    method pairsCompared { kinships.size }
}

method best(count) of(animals) {
    def ranked = list.withAll(animals).sortBy { a, b -> b.fleece - a.fleece }
    while { ranked.size > count } do { ranked.removeLast }
    ranked
}

method mean(measure) over(animals) {
    animals.fold { sum, each -> sum + measure.apply(each) } startingWith 0 / animals.size
}

def years = 12
var registered := 0
var compared := 0
var cousinMatings := 0
var foundersLeft := 0
var finalInbreeding := 0
var finalFleece := 0
repeat (scale) times {
    def book = studBook
    var flock := (1..80).map { _ -> book.founder } >> list
    repeat (years) times {
        def rams = best 8 of(flock.filter { each -> each.isRam })
        def ewes = best 30 of(flock.filter { each -> each.isRam.not })
        flock := list.empty
        for (ewes) do { ewe ->
            def ram = rams.fold { choice, each ->
                if (book.kinship(each, ewe) < book.kinship(choice, ewe)) then { each }
                    else { choice }
            } startingWith(rams.first)
            def shared = ram.ancestorsWithin 3 ** ewe.ancestorsWithin 3
            if (shared.isEmpty.not) then { cousinMatings := cousinMatings + 1 }
            repeat (if (coinFlip) then { 2 } else { 3 }) times {
                flock.add(book.lambOf(ram) and(ewe))
            }
        }
    }
    def founders = flock.first.ancestorsWithin(years).filter { each -> each.sire.isRecorded.not }
    foundersLeft := foundersLeft + (founders >> list).size
    finalInbreeding := finalInbreeding + mean { each -> book.inbreeding(each) } over(flock)
    finalFleece := finalFleece + mean { each -> each.fleece } over(flock)
    registered := registered + book.entries
    compared := compared + book.pairsCompared
}
print "registered {registered}, pairs compared {compared}, matings of cousins {cousinMatings}"
print "founders behind one lamb {(foundersLeft / scale).asStringDecimals 2}"
print "inbreeding {(finalInbreeding / scale).asStringDecimals 6}"
print "fleece {(finalFleece / scale).asStringDecimals 4}"
