//! Long chains of tests of one number, string or type, and comparisons of strings by their keys.

use super::rule::*;

pub const RULES: &[Rule] = &[
    declaration(
        "def lexicon = [\"if\", \"in\", \"x\", \"while\", \"returns\", \"returned\", \"returning\", \"a rather long word, of 31 chars\", \"\", \"é\", \"λ\", \"whilé\", \"re\" ++ \"turns\", \"returnee\", \"a rather long word, of 31 chars!\", \"i\" ++ \"f\"]",
    ),
    rule(Slot::Word, 6, "lexicon.at(((turn * $<1|3|5>) % $<16|16|7>) + 1)"),
    rule(Slot::Word, 2, "$<$s|(if ($r) then { $<7|done|\"returnex\"> } else { lexicon.at((turn % 9) + 1) })>"),
    number(
        8,
        "(match ($Q) case { \"if\" -> $n } case { \"in\" -> 2 } case { \"$<x|é|λ>\" -> 3 } case { \"while\" -> $n } case { \"returned\" -> 5 } case { \"$<returning|returnee>\" -> 6 } case { \"$<returns|whilé|>\" -> 7 } case { \"a rather long word, of 31 chars\" -> 8 } $<else { 0 }|else { $n }|>)",
    ),
    number(
        8,
        "(match ($<turn % 9|(turn % 12) - 2|(turn % 7) * 1000|$n>) case { 0 -> $n } case { $<1|1000> -> 2 } case { 2 -> 3 } case { $<3|3000|2147483647> -> $n } case { $<4|0.5|2> -> 5 } case { $<6|6000> -> 6 } case { 7 -> 7 } $<else { 0 }|else { $n }|>)",
    ),
    statement(
        6,
        "def key$# = $<turn % 8|(turn % 11) - 1|$Q.ord|$n>
        if (key$# == 1) then {$S} elseif { $<key$# == 2|[2, 105].contains(key$#)|2 == key$#> } then { print 2 } elseif { key$# $<==|==|≠> 3 } then { print 3 } elseif { key$# == $<4|114> } then {$S} elseif { $<key$# == 5|$b> } then { print 5 } elseif { key$# == 6 } then { print 6 } elseif { key$# == 7 } then { print 7 } else { print(key$#) }",
    ),
    boolean(6, "($Q $<==|≠|<|≤|≥> $Q)"),
    declaration(
        "def menagerie = [1, \"a\", true, list [1], 0.5, 1@2, done, object { method north { 1 } }, object { method south { 2 } }, object { method east { 3 } }, object { method west { 4 } }, object { method north { 5 }\nmethod $<up|south> { 6 } }]
        type Northern = interface { north }
        type Southern = interface { south }
        type Eastern = interface { east }
        type Western = interface { west }",
    ),
    number(
        8,
        "(match (menagerie.at((turn % $<12|12|11|5|(if ($r) then { 12 } else { 9 })>) + 1)) case { _: Number -> $n } case { _: String -> 2 } case { _: Boolean -> 3 } case { it$#: Northern -> it$#.north } case { it$#: Southern -> it$#.south } case { it$#: $<Eastern|List> -> 4 } case { it$#: Western -> it$#.west } $<else { 0 }|else { $n }|>)",
    ),
];
