// Every order comparison with NaN is false, so negating one is not the same as reversing it.
method relations(a, b) { [a < b, a ≤ b, a == b, a ≠ b, a ≥ b, a > b, (a < b).not, a == a] }
method side(a) { if (a < 0) then { "below" } elseif { a ≥ 0 } then { "above" } else { "neither" } }
method whole(a) { [a.floor, a.bitOr 0, a % 2, a.isInteger] }

for (1..2000) do { n ->
    relations(n + 0.5, 1000.5)
    side(n - 1000.5)
    whole(n + 0.5)
}
def nan = 0 / 0
print(relations(nan, 1.5))  // expect: [false, false, false, true, false, false, true, false]
print(side(nan))            // expect: neither
print(whole(nan))           // expect: [NaN, 0, NaN, false]
print(whole(-nan))          // expect: [NaN, 0, NaN, false]
print(whole(infinity))      // expect: [infinity, 0, NaN, false]
