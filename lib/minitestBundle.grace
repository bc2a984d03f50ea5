// What the minitest dialect adds to the standard one, as a trait for the authors of other dialects.

import "gUnit" as gUnit

trait open {
    use gUnit.assertion

    method AssertionFailure -> ExceptionKind { gUnit.AssertionFailure }
    method MinitestError -> ExceptionKind is yielding { gUnit.MinitestError }
    method doRerunErrors -> Done is yielding { gUnit.showsBacktraces := true }
    method doNotRerunErrors -> Done is yielding { gUnit.showsBacktraces := false }
    method numberOfErrorsToRerun -> Number { gUnit.numberOfErrorsToRerun }
    method numberOfErrorsToRerun:=(count: Number) -> Done { gUnit.numberOfErrorsToRerun := count }

    method testSuite(body: Procedure0) -> Done { gUnit.runSuite "" with(body) ifNested(gUnit.MinitestError) }

    method testSuite(title: String) with(body: Procedure0) -> Done {
        gUnit.runSuite(title) with(body) ifNested(gUnit.MinitestError)
    }

    method testSuiteNamed(title: String) with(body: Procedure0) -> Done {
        gUnit.runSuite(title) with(body) ifNested(gUnit.MinitestError)
    }

    method test(title: String) by(action: Procedure0) -> Done { gUnit.runTest(title) by(action) }
    method exit -> None { gUnit.exit }
}
