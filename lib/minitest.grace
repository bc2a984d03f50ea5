// The dialect for tests written as blocks: `testSuite "…" with { test "…" by { assert … } }`.

dialect "none"
import "standardBundle" as standardBundle
import "minitestBundle" as minitestBundle

use standardBundle.open
use minitestBundle.open
