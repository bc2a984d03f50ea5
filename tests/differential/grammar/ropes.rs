//! Strings that are long enough to be kept in parts, and are then read in every way.

use super::rule::*;

pub const RULES: &[Rule] = &[
    declaration(
        "def stretch = \"$<abcdefghij|abcdefghiλ>\" * $<26|52|60>\nvar scroll := stretch ++ stretch",
    ),
    each_turn(
        "if ((scroll.size > 3000) || (scroll.size < 20)) then { scroll := stretch ++ \"-\" ++ stretch }",
    ),
    rule(Slot::Rope, 4, "$<scroll|scroll|stretch>"),
    rule(
        Slot::Rope,
        4,
        "($<scroll|stretch> ++ $<$s|stretch|turn|\"λ\">)",
    ),
    rule(Slot::Rope, 2, "\"({scroll} {turn} {stretch})\""),
    rule(Slot::Rope, 1, "($s ++ scroll)"),
    rule(
        Slot::Rope,
        3,
        "scroll.substringFrom($<1|1|2|300|scroll.size - 3>) to(scroll.size - $<0|1|2|200>)",
    ),
    statement(8, "scroll := $Z"),
    number(
        8,
        "$Z.$<size|ord|hash|at((turn % 500) + 1).ord|last.ord|indexOf(\"-\")|asUpper.size>",
    ),
    boolean(4, "($Z $<==|≠|<> $Z)"),
    boolean(2, "$Z.$<startsWithLetter|endsWith(\"j\")>"),
    statement(2, "print($Z)"),
    statement(
        3,
        "def long$# = $Z\nfor (1..3) do { index$# -> $*print(long$#.at(index$# * $<1|100>)) }",
    ),
];
