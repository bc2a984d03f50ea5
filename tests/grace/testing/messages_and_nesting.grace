// Assertions about a message's pattern, and a suite inside another.
dialect "minitest"

doNotRerunErrors
testSuite "checks" with {
    test "hold" by {
        deny "a" shouldBe "b"
        assert { RequestError.raise "row 12" } shouldRaise(RequestError) matchedBy ‹w \d+$›
        assertType(interface { hum }) exactlyDescribes(object { method hum { } })
    }
    test "fail" by {
        assert { deny 1 shouldBe 1 } shouldRaise(AssertionFailure)
        assert { assert { RequestError.raise "row" } shouldRaise(RequestError) matchedBy ‹\d› }
            shouldRaise(AssertionFailure) mentioning "is not matched by"
    }
    test "nest" by { testSuite "inner" with { } }
}
// expect: checks: 3 run, 0 failed, 1 error
// expect: Errors:
// expect:     nest: MinitestError: the test suite ‹inner› is inside another test suite
