// Unit testing with classes: assertions, test cases, suites and their report.
//
// The dialects minitest, minispec and scenarios are thin layers over this module, so every
// kind of test is counted and reported in one way.

import "gUnit/differences" as differences
import "mirror" as mirror
import "regularExpression" as regularExpression

def AssertionFailure: ExceptionKind is public = Exception.refine "AssertionFailure"

// How many errors of each report are shown with their backtraces.
var numberOfErrorsToRerun: Number is public := 10

var assertionsMade := 0
var anyTestFailed := false

type Test = interface {
    name -> String
    size -> Number
    run(result: TestResult) -> Done
    runAndPrintResults -> Done
}

type TestResult = interface {
    numberRun -> Number
    numberOfFailures -> Number
    numberOfErrors -> Number
    summary -> String
    detailedSummary -> String
    failedTestNames -> Collection⟦String⟧
    erroredTestNames -> Collection⟦String⟧
}

type TestRecord = interface {
    name -> String
    message -> String
}

type Assertion = interface {
    assert(condition: Boolean) -> Done
    assert(condition: Boolean) description(reason: String) -> Done
    deny(condition: Boolean) -> Done
    deny(condition: Boolean) description(reason: String) -> Done
    assert(actual: Object) shouldBe(expected: Object) -> Done
    assert(actual: Object) shouldntBe(unwanted: Object) -> Done
    assert(actual: Number) shouldEqual(expected: Number) within(tolerance: Number) -> Done
    assert(action: Procedure0) shouldRaise(kind: Pattern) -> Done
    assert(action: Procedure0) shouldntRaise(kind: Pattern) -> Done
    assert(value: Object) hasType(desired: Type) -> Done
    deny(value: Object) hasType(unwanted: Type) -> Done
    failBecause(reason: String) -> None
}

type TestCase = Test & Assertion & interface {
    setup -> Done
    teardown -> Done
}

type TestSuite = Test & Collection⟦Test⟧ & interface {
    add(test: Test) -> TestSuite
    addAll(more: Collection⟦Test⟧) -> TestSuite
    doRerunErrors -> Done
    doNotRerunErrors -> Done
}

// What the dialects raise when one suite is inside another.
once method MinitestError -> ExceptionKind { ProgrammingError.refine "MinitestError" }
once method MinispecError -> ExceptionKind { ProgrammingError.refine "MinispecError" }

// Whether the suites of the dialects show backtraces at all.
var showsBacktraces: Boolean is public := true

// Ends the program: with status 0 if every test reported so far has passed, and otherwise with 1.
method exit -> None { primitive.exit(if (anyTestFailed) then { 1 } else { 0 }) }

trait assertion {
    method AssertionFailure -> ExceptionKind is yielding { outer.AssertionFailure }
    method countOneAssertion -> Done { assertionsMade := assertionsMade + 1 }

    method failBecause(reason: String) -> None { outer.AssertionFailure.raise(reason) }

    method assert(condition: Boolean) -> Done { assertThat(condition) orFailBecause { "assertion failed" } }

    method assert(condition: Boolean) description(reason: String) -> Done {
        assertThat(condition) orFailBecause { reason }
    }

    method deny(condition: Boolean) -> Done { assertThat(condition.not) orFailBecause { "denial failed" } }

    method deny(condition: Boolean) description(reason: String) -> Done {
        assertThat(condition.not) orFailBecause { reason }
    }

    method assert(actual: Object) shouldBe(expected: Object) -> Done {
        assertThat(actual == expected) orFailBecause { differences.between(actual) and(expected) }
    }

    method assert(actual: Object) shouldntBe(unwanted: Object) -> Done {
        assertThat((actual == unwanted).not) orFailBecause { "‹{actual}› should not be ‹{unwanted}›" }
    }

    method deny(actual: Object) shouldBe(unwanted: Object) -> Done is yielding { assert(actual) shouldntBe(unwanted) }

    method assert(actual: Number) shouldEqual(expected: Number) within(tolerance: Number) -> Done {
        assertThat((actual - expected).abs ≤ tolerance) orFailBecause {
            "‹{actual.asDebugString}› should be within {tolerance.asDebugString} of ‹{expected.asDebugString}›"
        }
    }

    method assert(action: Procedure0) shouldRaise(kind: Pattern) -> Done {
        assert(action) shouldRaise(kind) mentioningAll []
    }

    method assert(action: Procedure0) shouldRaise(kind: Pattern)
            mentioning(phrase: String) *and(others: String) -> Done {
        assert(action) shouldRaise(kind) mentioningAll([phrase] ++ others)
    }

    method assert(action: Procedure0) shouldRaise(kind: Pattern) mentioningAll(phrases: Collection⟦String⟧) -> Done {
        countOneAssertion
        try { action.apply } catch { packet: Exception ->
            if (kind.matches(packet).not) then {
                failBecause "code raised {packet.exception} instead of {kind}: {packet.message}"
            }
            for (phrases) do { phrase ->
                if (packet.message.contains(phrase).not) then {
                    failBecause "the message ‹{packet.message}› does not mention ‹{phrase}›"
                }
            }
            return done
        }
        failBecause "code did not raise {kind}"
    }

    // `expression` is a regular expression, or the text of one, that must match some part of the message.
    method assert(action: Procedure0) shouldRaise(kind: Pattern)
            matchedBy(expression: String | Pattern) -> Done is yielding {
        var message
        assert {
            try { action.apply } catch { packet: Exception ->
                message := packet.message.asString
                packet.reraise
            }
        } shouldRaise(kind)
        if (patternFrom(expression).matches(message).not) then {
            failBecause "the message ‹{message}› is not matched by ‹{expression}›"
        }
    }

    method assert(action: Procedure0) shouldntRaise(kind: Pattern) -> Done {
        countOneAssertion
        try { action.apply } catch { packet: Exception ->
            if (AssertionFailure.matches(packet) || { kind.matches(packet).not }) then { packet.reraise }
            failBecause "code raised {packet.exception}: {packet.message}"
        }
        done
    }

    method assert(value: Object) hasType(desired: Type) -> Done {
        assertThat(desired.matches(value)) orFailBecause {
            "‹{value}› does not have {desired}{listing(lackedBy(value) of(desired)) after "; it lacks "}"
        }
    }

    method deny(value: Object) hasType(unwanted: Type) -> Done {
        assertThat(unwanted.matches(value).not) orFailBecause { "‹{value}› has {unwanted}" }
    }

    // Passes when `value` has the type, and no public method that the type leaves out.
    method assertType(description: Type) describes(value: Object) -> Done {
        assert(value) hasType(description)
        def described = set(description.methodNames).addAll(Object.methodNames)
        // The library may add these to any object, so a type need not list them.
        described.addAll(primitive.yieldingMethodNames(value))
        def extra = mirror.reflect(value).methodNames.filter { each -> described.contains(each).not }
        assertThat(extra.isEmpty) orFailBecause { "{description} leaves out{listing(extra) after " "}" }
    }

    method assertType(description: Type) exactlyDescribes(value: Object) -> Done is yielding {
        assertType(description) describes(value)
    }

    // The reason is a block, so that an assertion that passes never requests `asString`.
    method assertThat(condition) orFailBecause(reason) is confidential {
        countOneAssertion
        if (condition) then { done } else { failBecause(reason.apply) }
    }
}

method patternFrom(expression) is confidential {
    if (String.matches(expression)) then { regularExpression.fromString(expression) } else { expression }
}

method lackedBy(value) of(desired) is confidential {
    if (interface { methodNames }.matches(desired).not) then { return [] }
    def present = mirror.reflect(value).methodNames
    desired.methodNames.filter { each -> present.contains(each).not }
}

method listing(names) after(opening) is confidential {
    names.fold { text, each -> text ++ (if (text.isEmpty) then { opening } else { ", " }) ++ each }
        startingWith ""
}

// A test class inherits this, and has a method whose name begins with `test` for each test.
class testCaseNamed(testName: String) -> TestCase {
    use assertion

    method name -> String { testName }
    method size -> Number { 1 }
    method setup -> Done { }
    method teardown -> Done { }

    method run(result: TestResult) -> Done {
        result.run(testName) by {
            try {
                setup
                mirror.reflect(self).onMethod(testName).requestWithArgs []
            } finally {
                teardown
            }
        }
    }

    method runAndPrintResults -> Done { report(self) titled "" withBacktraces true }
    method debugAndPrintResults -> Done { runAndPrintResults }
}

// The title of the suite that is made from a test class.
method className(testClass: Object) -> String { mirror.reflect(testClass).definitionName }

def testSuite is public = object {
    method asString -> String { "a testSuite" }
    method empty -> TestSuite { suiteOf [] named "" }
    method with(test: Test) -> TestSuite { suiteOf [test] named "" }
    method withAll(tests: Collection⟦Test⟧) -> TestSuite { suiteOf(tests) named "" }

    // `testClass.forMethod(name)` makes the test case for one method.
    method fromTestMethodsIn(testClass: Object) -> TestSuite {
        fromTestMethodsIn(testClass) named(className(testClass))
    }

    method fromTestMethodsIn(testClass: Object) named(title: String) -> TestSuite {
        def names = mirror.reflect(testClass.forMethod "").methodNames.filter { each ->
            each.startsWith "test" && { each.contains "(".not }
        }
        suiteOf(names.map { each -> testClass.forMethod(each) }) named(title)
    }
}

class suiteOf(initialTests) named(title) is confidential {
    use object is yielding { use core.collectionMethods }

    var name: String is public := title
    def tests = list(initialTests)
    var reportsBacktraces := true

    method doRerunErrors -> Done is yielding { reportsBacktraces := true }
    method doNotRerunErrors -> Done is yielding { reportsBacktraces := false }

    method size -> Number { tests.fold { count, each -> count + each.size } startingWith 0 }

    method add(test: Test) -> TestSuite {
        tests.add(test)
        self
    }

    method addAll(more: Collection⟦Test⟧) -> TestSuite {
        more.do { each -> tests.add(each) }
        self
    }

    method ++(other: Test) -> TestSuite { suiteOf [self, other] named(name) }
    method <<(more: Collection⟦Test⟧) -> TestSuite is yielding { addAll(more) }
    method do(action: Procedure1⟦Test⟧) -> Done { tests.do(action) }
    method iterator -> Iterator⟦Test⟧ { tests.iterator }

    // The first test or inner suite of that name, at any depth.
    method testAt(sought: String) -> Test is yielding {
        def found = testsNamed(sought) within(self)
        found.at 1 ifAbsent { NoSuchObject.raise "the suite has no test named {sought}" }
    }

    // Errors are always shown with their backtraces, so to debug is to run.
    method debug(result: TestResult) -> Done is yielding { run(result) }

    method run(result: TestResult) -> Done { tests.do { each -> each.run(result) } }
    method runAndPrintResults -> Done { report(self) titled(name) withBacktraces(reportsBacktraces) }
    method debugAndPrintResults -> Done { runAndPrintResults }
    method asString -> String { "a testSuite" }
    method asDebugString -> String { asString }
}

method testsNamed(sought) within(suite) is confidential {
    def found = list.empty
    for (suite) do { each ->
        if (each.name == sought) then { found.add(each) }
        if (TestSuite.matches(each)) then { found.addAll(testsNamed(sought) within(each)) }
    }
    found
}

class testRecordFor(testName: String) message(text: String) -> TestRecord {
    method name -> String { testName }
    method message -> String { text }
    method asString -> String { "{name}: {message}" }
}

method report(test) titled(title) withBacktraces(areWanted) is confidential {
    def result = testResult
    result.hasBacktraces := areWanted
    test.run(result)
    result.printTitled(title)
}

// Counts the tests that it runs. A *failure* is a false assertion; an *error* is any other exception.
class testResult -> TestResult {
    var numberRun: Number is readable := 0
    var hasBacktraces: Boolean is public := true
    def failures: List⟦TestRecord⟧ is public = list.empty
    def errors: List⟦TestRecord⟧ is public = list.empty
    // The packet of each error that has one, by its index in `errors`.
    def errorPackets = dictionary.empty
    var assertionsAtStart := 0

    method numberOfFailures -> Number { failures.size }
    method numberOfErrors -> Number { errors.size }
    method failedTestNames -> Sequence⟦String⟧ { sequence(failures.map { each -> each.name }) }
    method erroredTestNames -> Sequence⟦String⟧ { sequence(errors.map { each -> each.name }) }

    method run(testName: String) by(action: Procedure0) -> Done {
        numberRun := numberRun + 1
        def assertionsBefore = assertionsMade
        try {
            action.apply
            if (assertionsMade == assertionsBefore) then { failures.add(recordOfNoAssertionIn(testName)) }
        } catch { packet: AssertionFailure ->
            failures.add(testRecordFor(testName) message "{packet.message} (line {packet.lineNumber})")
        } catch { packet: Exception ->
            errors.add(testRecordFor(testName) message "{packet.exception}: {packet.message}")
            errorPackets.at(errors.size) put(packet)
        }
        done
    }

    // With these, a test that does not request `run(_)by(_)` keeps its own score. To fail or to err is also to finish.
    method testStarted(testName: String) -> Done is yielding {
        numberRun := numberRun + 1
        assertionsAtStart := assertionsMade
    }

    method countOneAssertion -> Done is yielding { assertionsMade := assertionsMade + 1 }

    method testFinished(testName: String) -> Done is yielding {
        if (assertionsMade == assertionsAtStart) then { failures.add(recordOfNoAssertionIn(testName)) }
        assertionsAtStart := -1
    }

    method testFailed(testName: String) withMessage(text: String) -> Done is yielding {
        failures.add(testRecordFor(testName) message(text))
        assertionsAtStart := -1
    }

    method testErrored(testName: String) withMessage(text: String) -> Done is yielding {
        errors.add(testRecordFor(testName) message(text))
        assertionsAtStart := -1
    }

    method summary -> String {
        def noun = if (errors.size == 1) then { "error" } else { "errors" }
        "{numberRun} run, {failures.size} failed, {errors.size} {noun}"
    }

    method detailedSummary -> String {
        var text := summary
        if (failures.isEmpty.not) then { text := text ++ "\nFailures:" }
        failures.do { each -> text := text ++ "\n    {each}" }
        if (errors.isEmpty.not) then { text := text ++ "\nErrors:" }
        errors.keysAndValuesDo { index, each ->
            text := text ++ "\n    {each}"
            if (hasBacktraces && (index ≤ numberOfErrorsToRerun) && errorPackets.containsKey(index)) then {
                errorPackets.at(index).backtrace.reversed.do { frame -> text := text ++ "\n        {frame}" }
            }
        }
        text
    }

    method printTitled(title: String) -> Done {
        if ((failures.size + errors.size) > 0) then { anyTestFailed := true }
        print(if (title.isEmpty) then { detailedSummary } else { "{title}: {detailedSummary}" })
    }
}

method recordOfNoAssertionIn(testName) is confidential { testRecordFor(testName) message "the test made no assertion" }

// While a suite of blocks runs, this holds the block that decides what to do with each of its tests.
def testHandlers = list.empty

// Runs the tests that `body` declares with `runTest(_)by(_)`, and reports them.
//
// The body runs once for each test, with the others skipped. So its variables are fresh for every
// test, and its statements are their set-up.
method runSuite(title: String) with(body: Procedure0) -> Done { runSuite(title) with(body) ifNested(ProgrammingError) }

method runSuite(title: String) with(body: Procedure0) ifNested(kind: ExceptionKind) -> Done {
    if (testHandlers.isEmpty.not) then { kind.raise "the test suite ‹{title}› is inside another test suite" }
    def result = testResult
    result.hasBacktraces := showsBacktraces
    var chosen := 0
    var declared
    do {
        chosen := chosen + 1
        declared := 0
        testHandlers.add { testName, action ->
            declared := declared + 1
            if (declared == chosen) then { result.run(testName) by(action) }
        }
        try { body.apply } finally { testHandlers.removeLast }
    } while { chosen < declared }
    result.printTitled(title)
}

// A test outside any suite is a suite of its own.
method runTest(testName: String) by(action: Procedure0) -> Done {
    if (testHandlers.isEmpty) then {
        runSuite(testName) with { runTest(testName) by(action) }
    } else {
        testHandlers.last.apply(testName, action)
    }
    done
}
