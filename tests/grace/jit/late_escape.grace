// A block and its variable are optimised away until the block first escapes. Both sides then share the variable.
def kept = list.empty
method offer(block) when(condition) { if (condition) then { kept.add(block) } }

method work(n) {
    var count := n
    def bump = { count := count + 1 }
    bump.apply
    offer(bump) when(n == 1500)
    offer { count } when(n == 1500)
    bump.apply
    offer { return count } when(n == 1800)
    count
}

var total := 0
for (1..2000) do { n -> total := total + work(n) }
print(total)                // expect: 2005000
kept.first.apply
print(kept.second.apply)    // expect: 1503
kept.third.apply            // expect error: has already returned
