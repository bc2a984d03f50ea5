// A false assertion is a failure, any other exception is an error.
dialect "minitest"

numberOfErrorsToRerun := 0
testSuite "sums" with {
    var total := 1
    test "passes" by {
        total := total + 1
        assert(total) shouldBe 2
    }
    test "starts afresh" by { assert(total) shouldBe 1 }
    test "fails" by { assert(total) shouldBe 3 }
    test "raises" by { UserException.raise "no sum" }
    test "is empty" by { }
}
// expect: sums: 5 run, 2 failed, 1 error
// expect: Failures:
// expect:     fails: ‹1› should be ‹3› (line 12)
// expect:     is empty: the test made no assertion
// expect: Errors:
// expect:     raises: UserException: no sum
