// A `once class` answers one object for each list of arguments, and yet an heir gets a parent of its own.
once class counter(name) {
    var count is public := 0
    print "made {name}"
}
counter "a".count := 5  // expect: made a
print(counter "a".count)  // expect: 5
def heir = object { inherit counter "a" }  // expect: made a
print(heir.count)  // expect: 0
print(counter "b".count)
// expect: made b
// expect: 0

once trait polite {
    use identityEquality
    method greet { "hello" }
}
print(polite == polite)  // expect: true
print(object { use polite }.greet)  // expect: hello

// Type arguments are arguments too, even those that are patterns without `==`.
once method tableOf⟦T⟧ { list [] }
tableOf⟦Number⟧.add 1
def odd = object { method matches(n) { n.isOdd } }
tableOf⟦odd⟧.add 2
print [tableOf⟦Number⟧, tableOf⟦String⟧, tableOf, tableOf⟦odd⟧]  // expect: [list [1], list [], list [], list [2]]
