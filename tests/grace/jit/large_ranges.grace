// A range whose ends are the same has one element, even where adding 1 to a double does not change it.
method turnsFrom(first) to(last) {
    var turns := 0
    for (first..last) do { _ -> if (turns < 9) then { turns := turns + 1 } else { return "too many" } }
    for (last.downTo(first)) do { _ -> if (turns < 9) then { turns := turns + 1 } else { return "too many" } }
    turns
}

for (1..2000) do { n -> turnsFrom(1e10 + n) to(1e10 + n + 2) }
print(turnsFrom(1e10) to(1e10 + 1))     // expect: 4
print(turnsFrom(1e300) to(1e300))       // expect: 2
