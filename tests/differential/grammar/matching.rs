//! Patterns and type annotations.

use super::rule::*;

pub const RULES: &[Rule] = &[
    number(
        3,
        "(match ($n) case { 0 -> $n } case { $<1|2|0.5|-1> -> $n } else { $n })",
    ),
    number(
        3,
        "(match ($a) case { $:n: Number -> $n } case { $:s: String -> $n } else { $n })",
    ),
    number(
        2,
        "(match ($n) case { $:n: Number & (>3) -> $n } case { $:n: Number & (<$<1|5>) -> $n } else { $n })",
    ),
    number(
        2,
        "(match ($a) case { $:o: Counted -> $n } case { _: Boolean | String -> $n } else { $n })",
    ),
    number(
        2,
        "(match ($n) case { -1 -> $n } case { $<-0|0|-1|-2> -> $n } case { _: (>$<0|7>) -> $n } else { $n })",
    ),
    number(2, "typed($n)"),
    boolean(3, "$<Number|String|Counted|Function1>.matches($a)"),
    function(2, "{ $:n: Number -> $n }"),
    statement(3, "$<def $=n: Number =|var $=N: Number :=> $n"),
    statement(
        2,
        "match ($s) case { \"a\" ->$S} case { \"\" | \"abc\" ->$S} else {$S}",
    ),
];
