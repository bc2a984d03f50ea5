dialect "minispec"

describe "a list" with {
    specify "grows" by { expect(list.empty.add(1).size) toBe 1 }
    specify "has bounds" by { expect { list.empty.first } toRaise(BoundsError) mentioning "index" }
    specify "is no string" by { expect(list.empty) toHaveType(List); expect 1 toBe 2 orSay "one is not two" }
}
// expect: a list: 3 run, 1 failed, 0 errors
// expect: Failures:
// expect:     is no string: one is not two (line 6)
