// The records of a gUnit result, a score kept by hand, and a suite as a collection.
import "gUnit" as gUnit

def sums = object {
    class forMethod(m) {
        inherit gUnit.testCaseNamed(m)
        method testBroken { RequestError.raise "oops" }
        method testEmpty { }
    }
}
def suite: gUnit.TestSuite = gUnit.testSuite.fromTestMethodsIn(sums)
print [gUnit.className(sums), suite.map { each: gUnit.TestCase -> each.name }]
// expect: [sums, [testBroken, testEmpty]]

def result = gUnit.testResult
suite.run(result)
print(result.errors)    // expect: list [testBroken: RequestError: oops]
print(result.failures)  // expect: list [testEmpty: the test made no assertion]

suite.doNotRerunErrors
suite.runAndPrintResults
// expect: sums: 2 run, 1 failed, 1 error
// expect: Failures:
// expect:     testEmpty: the test made no assertion
// expect: Errors:
// expect:     testBroken: RequestError: oops

def score = gUnit.testResult
score.testStarted "a"
score.countOneAssertion
score.testFinished "a"
score.testStarted "b"
score.testFailed "b" withMessage "wrong"
score.testFinished "b"
score.testStarted "c"
score.testErrored "c" withMessage "broken"
print(score.detailedSummary)
// expect: 3 run, 1 failed, 1 error
// expect: Failures:
// expect:     b: wrong
// expect: Errors:
// expect:     c: broken

print(object {
    inherit gUnit.testRecordFor "d" message "slow"
    method message { "skipped" }
})  // expect: d: skipped
