//! Branches that only choose between cheap values, and so become selections.
//!
//! The arm that is not taken may overflow, or hold a value of another kind.

use super::rule::*;

pub const RULES: &[Rule] = &[
    declaration(
        "method nudged(value) when(isWanted) {
            if (isWanted) then { value $<+ 1|- 1|* 2|+ 1073741824> } else { $<value|value|0|-1> }
        }
        var lastAddend := 0
        method sumIfLess(left, right) {
            def isLess = left < right
            lastAddend := left
            if (isLess) then { left + right } else { right }
        }
        method clamped(value, low, high) {
            if (value < low) then { low } elseif { value > high } then { high } else { value }
        }
        method ordered(first, second) {
            var low := first
            var high := second
            if (low $<<|≥|==> high) then {
                low := second
                high := first$<|| + 1>
            }
            print \"{low} {high}\"
        }",
    ),
    number(
        6,
        "nudged($<$v|turn|$k|2147483647|-2147483648|2147483640 + turn>) when($<$b|turn.isEven|turn < 5>)",
    ),
    number(3, "sumIfLess(turn % 7, $<turn % 5|$k|2147483647>)"),
    number(5, "clamped($n, $<0|-0|0.5|$v>, $<9|255|$v>)"),
    number(5, "$<min|max>($n, $<$n|0|-0|(0 / 0)|turn / 3>)"),
    anything(
        4,
        "(if ($<turn.isEven|$v < 3|$b>) then { $<1|\"odd\"|true|0.5|$v> } else { $<2|\"even\"|false|done|$v> })",
    ),
    statement(5, "ordered($n, $n)"),
    statement(
        6,
        "var count$# := $<0|2147483645|-2147483646>
        var best$# := $<0|0.5|$v>
        for (1..6) do { step$# ->
            def sample$# = $<((step$# * turn) % 5)|((step$# * turn) % 7) / 2|$v - step$#>
            if (sample$# $<<|==|≥> 2) then { count$# := count$# $<+ 1|- 1|+ step$#> }
            if ($<sample$# < best$#|best$# < sample$#>) then { best$# := sample$# }
        }
        print \"{count$#} {best$#}\"",
    ),
];
