// Each method whose name begins with `test` runs on an object of its own, between `setup` and `teardown`.
import "gUnit" as gUnit

def counterTest = object {
    class forMethod(m) {
        inherit gUnit.testCaseNamed(m)
        var count := 0
        method setup { count := count + 1 }
        method teardown { print "after {m}" }
        method testFirst { assert(count) shouldBe 1 }
        method testSecond { assert(count) shouldBe 1 }
        method helper { failBecause "not a test" }
    }
}

gUnit.testSuite.fromTestMethodsIn(counterTest).runAndPrintResults
// expect: after testFirst
// expect: after testSecond
// expect: counterTest: 2 run, 0 failed, 0 errors
gUnit.exit
print "not reached"
