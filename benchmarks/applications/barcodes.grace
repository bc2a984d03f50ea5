// Protects the text of two-dimensional barcodes with Reed-Solomon codes over GF(256), scratches
// them, and repairs them by the methods of Berlekamp-Massey, Chien and Forney.

def scale = 420

def Unreadable = Exception.refine "Unreadable"

var state := 1960
method below(limit) {
    state := state.bitXor(state.bitShiftLeft 13)
    state := state.bitXor(state.bitShiftRightUnsigned 17)
    state := state.bitXor(state.bitShiftLeft 5)
    state.bitShiftRightUnsigned 1 % limit
}

def powers = primitiveArray.new 510
def logarithms = primitiveArray.new 256
var element := 1
for (0..254) do { exponent ->
    powers.at(exponent) put(element)
    powers.at(exponent + 255) put(element)
    logarithms.at(element) put(exponent)
    element := element * 2
    if (element > 255) then { element := element.bitXor 285 }
}

method product(a, b) {
    if ((a == 0) || (b == 0)) then { 0 } else { powers.at(logarithms.at(a) + logarithms.at(b)) }
}
method inverse(a) { powers.at(255 - logarithms.at(a)) }

// A polynomial is a list of coefficients, with the constant first.
method evaluate(polynomial) at(x) {
    var value := 0
    for (polynomial.size.downTo 1) do { i -> value := product(value, x).bitXor(polynomial.at(i)) }
    value
}

method add(source) times(factor) shifted(places) into(target) {
    while { target.size < (source.size + places) } do { target.add 0 }
    for (1..source.size) do { i ->
        target.at(i + places) put(target.at(i + places).bitXor(product(source.at(i), factor)))
    }
}

method multiply(p) by(q) {
    def result = list.empty
    for (1..q.size) do { i -> add(p) times(q.at(i)) shifted(i - 1) into(result) }
    result
}

def checkBytes = 22
var generator := list [1]
for (0..(checkBytes - 1)) do { i -> generator := multiply(generator) by [powers.at(i), 1] }

method encode(text) {
    def word = list.withSize(checkBytes) filledWith 0
    for (text) do { character -> word.add(character.ord) }
    def remainder = word.copy
    for (text.size.downTo 1) do { i ->
        add(generator) times(remainder.at(i + checkBytes)) shifted(i - 1) into(remainder)
    }
    for (1..checkBytes) do { i -> word.at(i) put(remainder.at(i)) }
    word
}

method locatorFor(syndromes) {
    def locator = list [1]
    var earlier := list [1]
    var earlierGap := 1
    var errors := 0
    var shift := 1
    for (1..checkBytes) do { n ->
        var gap := syndromes.at(n)
        for (1..min(errors, locator.size - 1)) do { i ->
            gap := gap.bitXor(product(locator.at(i + 1), syndromes.at(n - i)))
        }
        if (gap != 0) then {
            def before = locator.copy
            add(earlier) times(product(gap, inverse(earlierGap))) shifted(shift) into(locator)
            if ((2 * errors) < n) then {
                errors := n - errors
                earlier := before
                earlierGap := gap
                shift := 0
            }
        }
        shift := shift + 1
    }
    while { locator.last == 0 } do { locator.removeLast }
    locator
}

// Answers the number of bytes that it changed.
method repair(word) {
    def syndromes = (0..(checkBytes - 1)).map { i -> evaluate(word) at(powers.at(i)) } >> list
    if (syndromes.allSatisfy { each -> each == 0 }) then { return 0 }
    def locator = locatorFor(syndromes)
    def places = (0..(word.size - 1)).filter { place ->
        evaluate(locator) at(powers.at(255 - place)) == 0
    } >> list
    if (places.size != (locator.size - 1)) then { Unreadable.raise "too many errors" }
    def evaluator = multiply(syndromes) by(locator)
    while { evaluator.size > checkBytes } do { evaluator.removeLast }
    def derivative = (2..locator.size).map { i ->
        if (i.isEven) then { locator.at(i) } else { 0 }
    } >> list
    for (places) do { place ->
        def root = powers.at(255 - place)
        def ratio = product(evaluate(evaluator) at(root), inverse(evaluate(derivative) at(root)))
        word.at(place + 1) put(word.at(place + 1).bitXor(product(powers.at(place), ratio)))
    }
    places.size
}

var restored := 0
var unreadable := 0
var bytesRepaired := 0
var checksum := 0
repeat (scale * 100) times {
    def original = encode "(01){below 1000000000}(10)LOT-{below 10000}(21){below 100000000}"
    checksum := (checksum * 257 + original.first) % 1000000007
    def scanned = original.copy
    repeat (below 14) times {
        def place = 1 + below(scanned.size)
        scanned.at(place) put(below 256)
    }
    try {
        bytesRepaired := bytesRepaired + repair(scanned)
        if (scanned == original) then { restored := restored + 1 }
    } catch { _: Unreadable ->
        unreadable := unreadable + 1
    }
}
print "labels {scale * 100}, restored {restored}, unreadable {unreadable}"
print "bytes repaired {bytesRepaired}, checksum {checksum}"
