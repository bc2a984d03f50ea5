method closures {
    def made = list.empty
    for (1..3) do { i ->
        var square := i * i
        made.add { square := square + i; square }
    }
    made.map { each -> each.apply; each.apply } >> sequence
}
print(closures)  // expect: [3, 8, 15]

for (1..2) do { turn ->
    var unset
    if (turn == 1) then { unset := "set" }
    print(unset)  // expect: set
}
// expect error: uninitialised variable unset
