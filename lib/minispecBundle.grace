// What the minispec dialect adds to the standard one, as a trait for the authors of other dialects.

import "gUnit" as gUnit

trait open {
    use gUnit.assertion

    method describe(title: String) with(body: Procedure0) -> Done {
        gUnit.runSuite(title) with(body) ifNested(MinispecError)
    }

    method specify(title: String) by(action: Procedure0) -> Done { gUnit.runTest(title) by(action) }
    method exit -> None { gUnit.exit }

    method AssertionFailure -> ExceptionKind { gUnit.AssertionFailure }
    method MinispecError -> ExceptionKind { gUnit.MinispecError }
    method numberOfErrorsToRerun -> Number { gUnit.numberOfErrorsToRerun }
    method numberOfErrorsToRerun:=(count: Number) -> Done { gUnit.numberOfErrorsToRerun := count }
    method doRerunErrors -> Done { gUnit.showsBacktraces := true }
    method doNotRerunErrors -> Done { gUnit.showsBacktraces := false }

    method pass -> Done { countOneAssertion }
    method failAndSay(reason: String) -> None { failBecause(reason) }

    method expect(condition: Boolean) -> Done { assert(condition) }
    method expect(condition: Boolean) orSay(reason: String) -> Done { assert(condition) description(reason) }
    method expect(actual: Object) toBe(expected: Object) -> Done { assert(actual) shouldBe(expected) }

    method expect(actual: Object) toBe(expected: Object) orSay(reason: String) -> Done {
        assert(actual == expected) description(reason)
    }

    method expect(actual: Number) toBe(expected: Number) within(tolerance: Number) -> Done {
        assert(actual) shouldEqual(expected) within(tolerance)
    }

    method expect(actual: Object) notToBe(unwanted: Object) -> Done { assert(actual) shouldntBe(unwanted) }

    method expect(actual: Object) notToBe(unwanted: Object) orSay(reason: String) -> Done {
        deny(actual == unwanted) description(reason)
    }

    method expect(action: Procedure0) toRaise(kind: Pattern) -> Done { assert(action) shouldRaise(kind) }

    method expect(action: Procedure0) toRaise(kind: Pattern) mentioning(phrase: String) *and(others: String) -> Done {
        assert(action) shouldRaise(kind) mentioningAll([phrase] ++ others)
    }

    method expect(action: Procedure0) toRaise(kind: Pattern) matchedBy(expression: String | Pattern) -> Done {
        assert(action) shouldRaise(kind) matchedBy(expression)
    }

    method expect(action: Procedure0) notToRaise(kind: Pattern) -> Done { assert(action) shouldntRaise(kind) }
    method expect(value: Object) toHaveType(desired: Type) -> Done { assert(value) hasType(desired) }
    method expect(value: Object) notToHaveType(unwanted: Type) -> Done { deny(value) hasType(unwanted) }

    method expectType(description: Type) toDescribe(value: Object) -> Done { assert(value) hasType(description) }

    method expectType(description: Type) toExactlyDescribe(value: Object) -> Done {
        assertType(description) describes(value)
    }
}
