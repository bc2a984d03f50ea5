// Words the failure of `assert(_)shouldBe(_)`, so that the reader can see what differs.

// Texts up to this size can be compared by eye.
def longestPlain = 24
// An explanation goes no further into collections within collections, which may hold themselves.
def deepest = 8

method between(actual: Object) and(expected: Object) -> String {
    def contrast = contrastOf(actual) with(expected)
    def texts = [actual.asString, expected.asString]
    def isPlain = (texts.first ≠ texts.second) && texts.allSatisfy { each -> each.size ≤ longestPlain }
    if (isPlain) then { return contrast }
    def detail = detailOf(actual) with(expected) depth 0
    if (detail.isEmpty) then { contrast } else { "{contrast}; {detail}" }
}

// It shows the two as briefly as tells them apart.
method contrastOf(actual) with(expected) is confidential {
    def isVisible = { text -> (text == text.trim) && text.allSatisfy { each -> each.ord ≥ 32 } }
    def texts = [actual.asString, expected.asString]
    if ((texts.first ≠ texts.second) && texts.allSatisfy(isVisible)) then {
        return "‹{texts.first}› should be ‹{texts.second}›"
    }
    def exact = "‹{actual.asDebugString}› should be ‹{expected.asDebugString}›"
    if (actual.asDebugString ≠ expected.asDebugString) then { return exact }
    if (Number.matches(actual) && Number.matches(expected)) then { return "{exact}, but NaN is equal to nothing" }
    "{exact}, which looks the same but is not =="
}

// Answers "" if there is no more to say.
method detailOf(actual) with(expected) depth(depth) is confidential {
    if (depth > deepest) then { return "" }
    def areBoth = { kind -> kind.matches(actual) && kind.matches(expected) }
    if (areBoth.apply(String)) then { return detailOfString(actual) with(expected) }
    if (String.matches(actual) || String.matches(expected)) then { return "" }
    if (areBoth.apply(Dictionary)) then { return detailOfDictionary(actual) with(expected) depth(depth) }
    if (areBoth.apply(Set)) then { return detailOfSet(actual) with(expected) }
    if (areBoth.apply(Sequenceable)) then { return detailOfSequence(actual) with(expected) depth(depth) }
    ""
}

method detailOfString(actual) with(expected) is confidential {
    def index = firstDifferenceOf(actual) from(expected)
    def excerpt = { text -> (text.substringFrom(index) to(min(text.size, index + 11))).asDebugString }
    if (index > actual.size) then { return "it lacks the end, from {excerpt.apply(expected)}" }
    if (index > expected.size) then { return "it goes on too long, with {excerpt.apply(actual)}" }
    "from character {index}, {excerpt.apply(actual)} should be {excerpt.apply(expected)}"
}

method detailOfSequence(actual) with(expected) depth(depth) is confidential {
    def index = firstDifferenceOf(actual) from(expected)
    if (index ≤ min(actual.size, expected.size)) then {
        return at "index {index}" found(actual.at(index)) wanted(expected.at(index)) depth(depth)
    }
    if (actual.size == expected.size) then { "" } else { "its size is {actual.size}, and should be {expected.size}" }
}

method detailOfSet(actual) with(expected) is confidential {
    expected.do { each -> if (actual.contains(each).not) then { return "it lacks {each.asDebugString}" } }
    actual.do { each -> if (expected.contains(each).not) then { return "it should not have {each.asDebugString}" } }
    ""
}

method detailOfDictionary(actual) with(expected) depth(depth) is confidential {
    expected.keysAndValuesDo { key, wanted ->
        def found = actual.at(key) ifAbsent { return "it lacks the key {key.asDebugString}" }
        if (areEqual(found, wanted).not) then {
            return at "key {key.asDebugString}" found(found) wanted(wanted) depth(depth)
        }
    }
    actual.keysDo { key ->
        if (expected.containsKey(key).not) then { return "it should not have the key {key.asDebugString}" }
    }
    ""
}

method at(place) found(actual) wanted(expected) depth(depth) is confidential {
    def isShortText = String.matches(actual) && { actual.size ≤ longestPlain }
    def inner = if (isShortText) then { "" } else { detailOf(actual) with(expected) depth(depth + 1) }
    "at {place}, " ++ (if (inner.isEmpty) then { contrastOf(actual) with(expected) } else { inner })
}

// It is one past the end of the shorter, if that is how the longer begins.
method firstDifferenceOf(left) from(right) is confidential {
    def size = min(left.size, right.size)
    for (1..size) do { index -> if (areEqual(left.at(index), right.at(index)).not) then { return index } }
    size + 1
}

// The comparison that failed may have stopped before it came to an element without `==`.
method areEqual(left, right) is confidential { EqualityObject.matches(left) && { left == right } }
