// Jumps must not show: arguments are evaluated once, and before any block.
method note(text) answer(value) { print(text); value }
if (note "first" answer(true)) then { print "chosen" } elseif (note "second" answer(true)) then { }
// expect: first
// expect: second
// expect: chosen

method movingLimit {
    var limit := 2
    for (1..limit) do { _ -> limit := limit + 5 }
    limit
}
print(movingLimit)  // expect: 12
print(try { 1 && { true } } catch { _: NoSuchMethod -> "no &&" })  // expect: no &&
