// The dialect for specifications: `describe "…" with { specify "…" by { expect … } }`.

dialect "none"
import "standardBundle" as standardBundle
import "minispecBundle" as minispecBundle

use standardBundle.open
use minispecBundle.open
