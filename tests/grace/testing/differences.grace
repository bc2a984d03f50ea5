// A failed assertion shows what differs.
import "gUnit" as gUnit
method compare(actual) with(expected) {
    try { gUnit.assertion.assert(actual) shouldBe(expected) } catch { e: gUnit.AssertionFailure -> print(e.message) }
}
class token { use identityEquality }

compare 1 with 2
compare "1" with 1
compare(0.1 + 0.2) with 0.3
compare "done " with "done"
compare(0 / 0) with(0 / 0)
compare(token) with(token)
compare "the quick brown fox jumps over" with "the quick brown fix jumps over"
compare "the quick brown fox jumps" with "the quick brown fox jumps over"
compare [1, ["2", 3]] with [1, [2, 3]]
compare(list(1..10)) with(1..11)
compare(set(1..9)) with(set(2..10))
compare(dictionary ["alpha"::1, "beta"::2]) with(dictionary ["alpha"::1, "beta"::3])
// expect: ‹1› should be ‹2›
// expect: ‹"1"› should be ‹1›
// expect: ‹0.30000000000000004› should be ‹0.3›
// expect: ‹"done "› should be ‹"done"›
// expect: ‹NaN› should be ‹NaN›, but NaN is equal to nothing
// expect: ‹a token› should be ‹a token›, which looks the same but is not ==
// expect: ‹the quick brown fox jumps over› should be ‹the quick brown fix jumps over›; from character 18, "ox jumps ove" should be "ix jumps ove"
// expect: ‹the quick brown fox jumps› should be ‹the quick brown fox jumps over›; it lacks the end, from " over"
// expect: ‹sequence [1, sequence ["2", 3]]› should be ‹sequence [1, sequence [2, 3]]›; at index 2, at index 1, ‹"2"› should be ‹2›
// expect: ‹list [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]› should be ‹[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]›; its size is 10, and should be 11
// expect: ‹set [1, 2, 3, 4, 5, 6, 7, 8, 9]› should be ‹set [2, 3, 4, 5, 6, 7, 8, 9, 10]›; it lacks 10
// expect: ‹dictionary [alpha::1, beta::2]› should be ‹dictionary [alpha::1, beta::3]›; at key "beta", ‹2› should be ‹3›
