// A module can use minispec as a trait.
import "minispecBundle" as minispecBundle
use minispecBundle.open

numberOfErrorsToRerun := 0
describe "bundle" with {
    specify "messages" by { expect { RequestError.raise "row 12" } toRaise(RequestError) matchedBy "1[0-9]" }
    specify "types" by { expectType(interface { size }) toDescribe "text" }
    specify "nesting" by { expect { describe "inner" with { } } toRaise(MinispecError) }
}
// expect: bundle: 3 run, 0 failed, 0 errors
