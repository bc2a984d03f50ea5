// Each assertion passes when it should, and otherwise says what was wrong.
import "gUnit" as gUnit

def a = gUnit.assertion
method show(action) {
    try {
        action.apply
        print "passed"
    } catch { failure: gUnit.AssertionFailure -> print(failure.message) }
}

show { a.assert false }                                       // expect: assertion failed
show { a.deny true description "why" }                        // expect: why
show { a.assert 1 shouldntBe 1 }                              // expect: ‹1› should not be ‹1›
show { a.assert 1 shouldEqual 1.2 within 0.25 }               // expect: passed
show { a.assert 1 shouldEqual 1.5 within 0.25 }               // expect: ‹1› should be within 0.25 of ‹1.5›
show { a.assert { } shouldRaise(TypeError) }                  // expect: code did not raise TypeError
show { a.assert { [].first } shouldRaise(ProgrammingError) }  // expect: passed
show { a.assert { UserException.raise "x" } shouldRaise(TypeError) }
// expect: code raised UserException instead of TypeError: x
show { a.assert { TypeError.raise "a b" } shouldRaise(TypeError) mentioning "a" and "c" }
// expect: the message ‹a b› does not mention ‹c›
show { a.assert { TypeError.raise "x" } shouldntRaise(Exception) }
// expect: code raised TypeError: x
type Duck = interface { quack; asString }
show { a.assert 1 hasType(Duck) }                             // expect: ‹1› does not have type Duck; it lacks quack
show { a.deny 1 hasType(Number) }                             // expect: ‹1› has type Number
def mallard = object {
    method quack { }
    method fly { }
}
show { a.assertType(Duck) describes(mallard) }                // expect: type Duck leaves out fly
