// The dialect for tests written as blocks: `testSuite "…" with { test "…" by { assert … } }`.

dialect "none"
import "standardBundle" as standardBundle
import "minitestBundle" as minitestBundle
import "gUnit" as gUnit

use standardBundle.open
use standardBundle.extras
use minitestBundle.open

// In the bundle, these would conflict with the same names in any other trait that a dialect uses.
method MinitestError -> ExceptionKind { gUnit.MinitestError }
method doRerunErrors -> Done { gUnit.showsBacktraces := true }
method doNotRerunErrors -> Done { gUnit.showsBacktraces := false }
