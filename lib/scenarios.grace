// A testing dialect in the style of Gherkin. One generalised method name is the whole grammar of a
// scenario, after section 4.4 of "From APIs to Languages: Generalising Method Names".

dialect "none"
import "standardBundle" as standardBundle
import "gUnit" as gUnit

use standardBundle.open

def checks = gUnit.assertion

// The body runs afresh for each scenario, so scenarios share its declarations but not their values.
method feature(title: String) do(body: Procedure0) -> Done { gUnit.runSuite(title) with(body) }

method scenario(title: String)
        ?(Given(context: Procedure0) *And(moreContexts: Procedure0))
        When(event: Procedure0)
        Then(outcome: Function0) ShouldBe(expectation: Function0)
        *(And(moreOutcomes: Function0) ShouldBe(moreExpectations: Function0)) -> Done {
    gUnit.runTest(title) by {
        context.do { step -> step.apply }
        moreContexts.do { steps -> steps.do { step -> step.apply } }
        event.apply
        checks.assert(outcome.apply) shouldBe(expectation.apply)
        for (moreOutcomes) and (moreExpectations) do { actual, expected ->
            checks.assert(actual.apply) shouldBe(expected.apply)
        }
    }
}

method exit -> None { gUnit.exit }
method AssertionFailure -> ExceptionKind { gUnit.AssertionFailure }
