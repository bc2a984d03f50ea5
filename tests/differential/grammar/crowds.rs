//! Sites that see more layouts than an inline cache keeps.

use super::rule::*;

pub const RULES: &[Rule] = &[
    // Some of these answer a constant, and the heirs share a method that makes no use of `self`.
    declaration(
        "class kin {
            method grade { $<0|0.5|\"none\"|true> }
            method scaled(n) { n * $<2|0.5> }
        }
        def kindred = [
            kin, object { inherit kin }, object { inherit kin; method grade { 2 } },
            object { inherit kin; def grade is public = 3 }, object { inherit kin; method scaled(_) { 4 } },
            object { inherit kin; method grade { scaled 5 } }, object { inherit kin; method grade { \"six\" } },
            object { inherit kin; var other := 7 }, object { inherit kin; method grade { done } },
            object { inherit kin; method grade { 9 } }
        ]",
    ),
    statement(
        6,
        "for (1..$<1|3|10|((turn % 10) + 1)|min(10, 3 + (turn ÷ 3))>) do { index$# ->$*
            print(kindred.at(index$#).$<grade|grade|scaled($n)>)
        }",
    ),
    leaf(Kind::Object, 2, "crowd.at((turn % $<9|11>) + 1)"),
    leaf(Kind::Anything, 3, "medley.at((turn % 11) + 1)"),
    number(3, "$1crowd.at((turn % 11) + 1).$<count|fixed|alpha($n)>"),
    number(
        3,
        "$1(crowd.fold { sum$#, each$# -> $*sum$# + each$#.$<count|fixed|alpha($n)> } startingWith($n))",
    ),
    statement(
        4,
        "for (crowd) do { each$# -> $*each$#.count := $<each$#.fixed|$n> }",
    ),
    statement(
        4,
        "$2for (crowd) do { each$# -> $*$&n := $^ + each$#.$<alpha($n)|beta($n)|memo|link.count> }",
    ),
    statement(2, "for (crowd) do { $:o ->$*$S}"),
    statement(
        2,
        "for (medley) do { each$# -> $*$&n := $^ + each$#.$<asString|asDebugString>.size }",
    ),
    statement(
        3,
        "for (medley) do { each$# -> if ($<Number|Counted|Pattern>.matches(each$#)) then {$*$S} }",
    ),
    statement(
        2,
        "for (medley) do { each$# -> if ($<$n|$s> == each$#) then {$*$S} }",
    ),
    statement(
        1,
        "$1for (medley) do { each$# -> try { show(each$#.size) } catch { _: NoSuchMethod -> $*$n } }",
    ),
    statement(
        4,
        "for ($<medley|crowd>) do { each$# ->$*
            show(match (each$#) case { _: Number -> 1 } case { _: Counted -> $n } case { _: $<String|Boolean|Pattern> -> 3 } else { 4 })
        }",
    ),
];
