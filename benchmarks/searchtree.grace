// Long-lived trees: a balanced search tree whose old nodes keep receiving young values.
import "harness" as harness

def emptyTree = object {
    method height { 0 }
    method at(newKey) put(newValue) { nodeAt(newKey) holding(newValue) }
    method at(_) ifAbsent(action) { action.apply }
    method do(_) { }
}

class nodeAt(key) holding(firstValue) {
    var value := firstValue
    var left is public := emptyTree
    var right is public := emptyTree
    var height is readable := 1

    // Answers the root of the subtree after the change.
    method at(newKey) put(newValue) {
        if (newKey < key) then {
            left := left.at(newKey) put(newValue)
        } elseif { newKey > key } then {
            right := right.at(newKey) put(newValue)
        } else {
            value := newValue
        }
        balanced
    }

    method at(sought) ifAbsent(action) {
        if (sought == key) then { return value }
        def side = if (sought < key) then { left } else { right }
        side.at(sought) ifAbsent(action)
    }

    method do(action) {
        left.do(action)
        action.apply(value)
        right.do(action)
    }

    method tilt { left.height - right.height }

    method measured {
        height := max(left.height, right.height) + 1
        self
    }

    method balanced is confidential {
        if (tilt > 1) then {
            if (left.tilt < 0) then { left := left.rotatedLeft }
            rotatedRight
        } elseif { tilt < -1 } then {
            if (right.tilt > 0) then { right := right.rotatedRight }
            rotatedLeft
        } else {
            measured
        }
    }

    method rotatedLeft {
        def top = right
        right := top.left
        top.left := measured
        top.measured
    }

    method rotatedRight {
        def top = left
        left := top.right
        top.right := measured
        top.measured
    }
}

class visits(count') latest(time') {
    def count is public = count'
    def time is public = time'
}

method churn(operations) {
    def random = harness.randomSeeded 11
    def never = visits 0 latest 0
    var root := emptyTree
    for (1..operations) do { now ->
        def place = random.below 60000 * 3 + (now % 3)
        def before = root.at(place) ifAbsent { never }
        root := root.at(place) put(visits(before.count + 1) latest(now))
    }
    var checksum := root.height
    root.do { each -> checksum := harness.mix(checksum, each.count + each.time) }
    checksum
}

harness.measure { size -> churn(size) } full 38000 giving 985157 small 60 giving 727307
