// Merges endless streams of sensor readings, and cleans, smooths and batches them through lazy iterators.

import "collections" as collections

def scale = 50

class readingAt(moment) of(level) {
    def time is public = moment
    def value is public = level
}

class sensor(seed) every(period) {
    use collections.enumerable
    class iterator {
        var state := seed
        var clock := 0
        method hasNext { true }
        method next {
            state := (state * 1103 + 12345) % 1048573
            clock := clock + period + (state % 3)
            readingAt(clock) of(if ((state % 50) == 0) then { -999 } else { 150 + (state % 200) })
        }
    }
}

// Both streams must be endless.
class merge(one) with(other) {
    use collections.enumerable
    class iterator {
        def left = one.iterator
        def right = other.iterator
        var leftHead := left.next
        var rightHead := right.next
        method hasNext { true }
        method next {
            def fromLeft = leftHead.time <= rightHead.time
            def earliest = if (fromLeft) then { leftHead } else { rightHead }
            if (fromLeft) then { leftHead := left.next } else { rightHead := right.next }
            earliest
        }
    }
}

class movingAverage(stream) over(width) {
    use collections.enumerable
    class iterator {
        def source = stream.iterator
        def window = list.empty
        var sum := 0
        method hasNext { source.hasNext }
        method next {
            def reading = source.next
            window.addLast(reading.value)
            sum := sum + reading.value
            if (window.size > width) then { sum := sum - window.removeFirst }
            readingAt(reading.time) of(sum / window.size)
        }
    }
}

class take(count) batchesOf(length) from(stream) {
    use collections.enumerable
    class iterator {
        def source = stream.iterator
        var remaining := count
        method hasNext { remaining > 0 }
        method next {
            remaining := remaining - 1
            def batch = list.empty
            repeat (length) times { batch.add(source.next) }
            batch
        }
    }
}

def merged = merge(merge(sensor 11 every 3) with(sensor 222 every 5)) with(sensor 3333 every 7)
def celsius = merged.filter { each -> each.value > -999 }.map { each -> readingAt(each.time) of(each.value / 10) }
def peaks = (take(scale * 2000) batchesOf 20 from(movingAverage(celsius) over 8)).map { batch ->
    batch.fold { best, each -> if (each.value > best.value) then { each } else { best } } startingWith(batch.first)
}

var alarms := 0
var heat := 0
var checksum := 0
for (peaks.filter { peak -> peak.value > 28.01 }) do { peak ->
    alarms := alarms + 1
    heat := heat + peak.value
    checksum := (checksum * 7 + peak.time) % 1000003
}
print "alarms {alarms}, heat {heat.asStringDecimals 1}, checksum {checksum}"
