import "gUnit" as gUnit
class stackTests {
    class forMethod(name) {
        inherit gUnit.testCaseNamed(name)
        method testPush { assert(true) }
        method testPop { assert { failBecause "no" } shouldRaise(AssertionFailure) }
    }
}
def suite = gUnit.testSuite.with(gUnit.testSuite.fromTestMethodsIn(stackTests))
print(suite.testAt "testPop".name)  // expect: testPop
def result = gUnit.testResult
suite.debug(result)
print(result.summary)  // expect: 2 run, 0 failed, 0 errors
suite.testAt "testPeek"  // expect error: the suite has no test named testPeek
