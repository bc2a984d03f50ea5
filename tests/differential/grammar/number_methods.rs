//! Every public method of Number. `vocabulary.rs` checks that none is missing.

use super::rule::*;

pub const RULES: &[Rule] = &[
    number(6, "($n $<+|-|*|/|%|÷|^> $n)"),
    number(1, "(-$n)"),
    number(
        6,
        "$n.$<truncated|rounded|floor|ceiling|abs|sgn|hash|bitNot>",
    ),
    number(6, "$n.$<sqrt|sin|cos|tan|asin|acos|atan|lg|ln|exp|log10>"),
    number(3, "$n.$<min|max|compare>($n)"),
    number(
        3,
        "$n.$<bitAnd|bitOr|bitXor|bitShiftLeft|bitShiftRight|bitShiftRightUnsigned>($n)",
    ),
    number(1, "($n @ $n).$<x|y>"),
    number(1, "($n :: $n).$<key|value>"),
    number(1, "($n .. $n).size"),
    number(1, "$n.downTo($n).size"),
    boolean(6, "$n.$<isInteger|isNaN|isEven|isOdd|isType>"),
    boolean(3, "($n $<==|≠|<|≤|≥> $n)"),
    boolean(1, "($n > $n)"),
    boolean(1, "$n.matches($a)"),
    boolean(2, "($<==|≠|<|≤|≥|¬>$n).matches($a)"),
    boolean(1, "(>$n).matches($a)"),
    boolean(1, "($n & $n).matches($n)"),
    boolean(1, "($n | $n).matches($n)"),
    text(2, "$n.$<asString|asDebugString>"),
    text(1, "($n ++ $s)"),
    text(1, "$n.asStringDecimals($<$k|$z>)"),
    text(1, "clip($n.asStringDecimals($k) thousands($s))"),
    text(
        1,
        r#"clip($n.$<padLeftTo|padRightTo>($<$k|$z>)$<| with("0")>)"#,
    ),
    text(1, "clip($n.inBase($<16|36|turn>))"),
    statement(8, "show($n)"),
    statement(6, "print($b)"),
    statement(2, "print($s)"),
];
