// Keeps files on an array of six data disks and two parity disks. Sectors rot and disks fail; a
// scrub finds the damage by checksum, and repairs up to two sectors of a stripe from the parity.

import "packed" as packed

def scale = 90

def dataDisks = 6
def diskP = dataDisks + 1
def diskQ = dataDisks + 2
def sectorSize = 256

def DataLoss = EnvironmentException.refine "DataLoss"

var state := 1987
method below(limit) {
    state := state.bitXor(state.bitShiftLeft 13)
    state := state.bitXor(state.bitShiftRightUnsigned 17)
    state := state.bitXor(state.bitShiftLeft 5)
    state.bitShiftRightUnsigned 1 % limit
}

// Arithmetic in the field of 256 elements, by tables of logarithms.
def field = object {
    def powers = list.empty
    def logarithms = list.withSize 255 filledWith 0
    var element := 1
    for (0..254) do { exponent ->
        powers.add(element)
        logarithms.at(element) put(exponent)
        element := element * 2
        if (element > 255) then { element := element.bitXor 285 }
    }

    method power(exponent) { powers.at((exponent % 255) + 1) }
    method product(a, b) {
        if ((a == 0) || (b == 0)) then { 0 } else { power(logarithms.at(a) + logarithms.at(b)) }
    }
    method inverse(a) { power(255 - logarithms.at(a)) }
}

method checksumOf(sector) {
    var low := 1
    var high := 0
    for (sector) do { byte ->
        low := (low + byte) % 65521
        high := (high + low) % 65521
    }
    high * 65536 + low
}

method mix(source) into(target) {
    for (1..sectorSize) do { i -> target.at(i) put(target.at(i).bitXor(source.at(i))) }
}

method mix(source) times(factor) into(target) {
    for (1..sectorSize) do { i ->
        target.at(i) put(target.at(i).bitXor(field.product(source.at(i), factor)))
    }
}

method blank { packed.bytes.new(sectorSize) }

class stripeOf(contents) {
    def sectors is public = list.withAll(contents)
    sectors.add(plainParity [])
    sectors.add(weightedParity [])
    def checksums = sectors.map { each -> checksumOf(each) } >> list

    method plainParity(skipped) is confidential {
        def parity = blank
        for (1..dataDisks) do { disk ->
            if (skipped.contains(disk).not) then { mix(sectors.at(disk)) into(parity) }
        }
        parity
    }
    method weightedParity(skipped) is confidential {
        def parity = blank
        for (1..dataDisks) do { disk ->
            if (skipped.contains(disk).not) then {
                mix(sectors.at(disk)) times(field.power(disk)) into(parity)
            }
        }
        parity
    }
    method damaged {
        (1..diskQ).filter { disk -> checksumOf(sectors.at(disk)) != checksums.at(disk) } >> list
    }
    method restoreFromP(disk) is confidential {
        def sector = plainParity [disk]
        mix(sectors.at(diskP)) into(sector)
        sectors.at(disk) put(sector)
    }
    method restoreFromQ(disk) is confidential {
        def rest = weightedParity [disk]
        mix(sectors.at(diskQ)) into(rest)
        def sector = blank
        mix(rest) times(field.inverse(field.power(disk))) into(sector)
        sectors.at(disk) put(sector)
    }
    method restoreBoth(one, other) is confidential {
        def plain = plainParity [one, other]
        mix(sectors.at(diskP)) into(plain)
        def weighted = weightedParity [one, other]
        mix(sectors.at(diskQ)) into(weighted)
        mix(plain) times(field.power(other)) into(weighted)
        def sector = blank
        mix(weighted) times(field.inverse(field.power(one).bitXor(field.power(other)))) into(sector)
        mix(sector) into(plain)
        sectors.at(one) put(sector)
        sectors.at(other) put(plain)
    }
    // Answers the number of sectors that it repaired.
    method scrub {
        def bad = damaged
        if (bad.size > 2) then { DataLoss.raise "beyond repair" with(bad.size) }
        def badData = bad.filter { disk -> disk <= dataDisks } >> list
        if (badData.size == 2) then {
            restoreBoth(badData.first, badData.second)
        } elseif { badData.size == 1 } then {
            def disk = badData.first
            if (bad.contains(diskP)) then { restoreFromQ(disk) } else { restoreFromP(disk) }
        }
        if (bad.contains(diskP)) then { sectors.at(diskP) put(plainParity []) }
        if (bad.contains(diskQ)) then { sectors.at(diskQ) put(weightedParity []) }
        bad.size
    }
}

method freshStripe {
    stripeOf((1..dataDisks).map { _ ->
        def sector = blank
        for (1..sectorSize) do { i -> sector.at(i) put(below 256) }
        sector
    })
}

var repaired := 0
var stripesLost := 0
var stillDamaged := 0
var fingerprint := 0
repeat (scale) times {
    def volume = (1..40).map { _ -> freshStripe } >> list
    repeat 6 times {
        repeat 15 times {
            def rotten = volume.at(1 + below(volume.size)).sectors.at(1 + below(diskQ))
            def offset = 1 + below(sectorSize)
            rotten.at(offset) put(rotten.at(offset).bitXor(1.bitShiftLeft(below 8)))
        }
        if (below 2 == 0) then {
            def failed = 1 + below(diskQ)
            for (volume) do { stripe -> stripe.sectors.at(failed).fill 0 }
        }
        for (volume.indices) do { n ->
            try {
                repaired := repaired + volume.at(n).scrub
            } catch { _: DataLoss ->
                stripesLost := stripesLost + 1
                volume.at(n) put(freshStripe)
            }
        }
    }
    for (volume) do { stripe ->
        stillDamaged := stillDamaged + stripe.damaged.size
        fingerprint := (fingerprint * 31 + checksumOf(stripe.sectors.at(diskQ))) % 1000000007
    }
}
print "sectors repaired {repaired}, stripes lost {stripesLost}"
print "sectors still damaged {stillDamaged}"
print "fingerprint {fingerprint}"
