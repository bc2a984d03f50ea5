// One site reads, writes, adds to and removes from lists of every form.
def samples = [7, 0.5, true, "x", 2147483648, false]
method pairOf(first, second) { list.empty.add(first).add(second) }
method swap(elements) {
    def first = elements.at 1
    elements.at 1 put(elements.at 2)
    elements.at 2 put(first)
}
method rotate(elements) { elements.add(elements.removeFirst) }
method replaceLast(elements, value) {
    elements.removeLast
    elements.add(value)
}

var wrong := 0
repeat 15 times {
    samples.do { a ->
        samples.do { b ->
            if ((swap(pairOf(a, b)) == [b, a]).not) then { wrong := wrong + 1 }
            if ((rotate(pairOf(a, b)) == [b, a]).not) then { wrong := wrong + 1 }
            if ((replaceLast(pairOf(a, a), b) == [a, b]).not) then { wrong := wrong + 1 }
            if ((pairOf(a, a).at 1 put(b) == [b, a]).not) then { wrong := wrong + 1 }
        }
    }
}
print(wrong)  // expect: 0

// A list is emptied in a loop, and takes another form each time.
def reused = list.empty
var trues := 0
for (1..1200) do { n ->
    reused.clear
    reused.add(samples.at((n % 6) + 1))
    if (true == reused.first) then { trues := trues + 1 }
}
print [trues, reused]  // expect: [200, list [7]]

// An old list of numbers is given new objects, which the collector must see.
def old = list.withSize 900 filledWith 0
for (1..900) do { n -> old.at(n) put(if (n < 850) then { n } else { list [n] }) }
repeat 100 times { list.withSize 1000 filledWith "filler" }
print [old.at 849, old.at 850, old.last]  // expect: [849, list [850], list [900]]
