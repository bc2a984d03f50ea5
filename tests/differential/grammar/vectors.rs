//! Counted loops over packed arrays and lists of numbers, long enough to be vectorised or unrolled.
//!
//! The arrays are sometimes one, at offsets that depend on each other, and the integers sometimes
//! overflow.

use super::rule::*;

pub const RULES: &[Rule] = &[
    header("import \"packed\" as packed"),
    declaration(
        "method filled(array) from(first) by(step) {
            for (1..array.size) do { index -> array.at(index) put((first + (index * step)) % $<256|256|199>) }
            array
        }",
    ),
    rule(Slot::Row, 3, "(filled(packed.$<doubles|integers|integers|bytes>.new 24) from(turn) by($<1|7|31>))"),
    rule(Slot::Row, 3, "(filled(list.withSize 24 filledWith 0) from($<turn|turn|turn / 8>) by($<1|13|0.5>))"),
    rule(Slot::Row, 1, "packed.$<integers|doubles>.new(24).fill($<0|-1|46341|1073741824|-2147483648|-300000000>)"),
    rule(Slot::Row, 1, "(list.withSize 24 filledWith($<$v|-3|1073741823|0.1>))"),
    // Only the templates below may use these, since they name `left`, `right` and `place`.
    rule(Slot::Lane, 6, "$<left|right>.at(place$<|| + 1| - 1| + shift>)"),
    rule(Slot::Lane, 2, "$<place|shift|factor|3|0.5|-1|(turn - 5)>"),
    rule(Slot::Lane, 5, "($<left|right>.at(place) $<+|+|-|*|*|/> $V)"),
    rule(Slot::Lane, 2, "(right.at(place$<| + 1>).$<bitAnd|bitXor|bitOr>($V))"),
    rule(Slot::Lane, 2, "($V.$<bitShiftLeft|bitShiftRight|bitShiftRightUnsigned>($<1|5|31|shift|factor>))"),
    rule(Slot::Lane, 2, "($V $<% 256|÷ 4|% 7|/ 4|* factor>)"),
    rule(Slot::Lane, 3, "$<min|max>(left.at(place), $V)"),
    rule(Slot::Lane, 2, "valueOf {\ndef it$# = $V\nif (it$# $<<|≤|==|≠|≥> $<100|0|right.at(place)>) then { $<it$#|it$# + 1|255 - it$#|0> } else { $<it$#|1|it$# * 2|right.at(place)> }\n}"),
    rule(Slot::Lane, 1, "$<left.at(place).abs|right.at(place).sqrt|(-(left.at(place)))>"),
    statement(
        14,
        "valueOf {
            def left = $W
            def right = $<$W|$W|left|if ($r) then { left } else { $W }>
            def shift = $<0|1|-1|2|(turn % 5) - 2>
            def factor = $<2|-1|0|65536|$v>
            var total := $<0|0|2147483000|-2147483000>
            try {
                for ($<3..22|3..(turn % 23)|3..left.size|22.downTo(3)>) do { place ->
                    $<left.at(place$<||| + 1| + shift>) put($V)|total := total $<+|-> $V>
                    $<|||right.at(place$<| + shift>) put($V)|total := total + right.at(place)>
                }
            } finally {
                print \"{left} {right} {total}\"
            }
        }",
    ),
    // Here the counter and the total are fields, which each turn stores.
    declaration("var latest := done"),
    statement(
        6,
        "latest := object {
            var place := $<2|3|(turn % 20) + 2>
            var tally := $<0|2147483000>
            method run(left, right, shift, factor) {
                try {
                    while { place $<≤|<> $<22|left.size> } do {
                        $<left.at(place) put($V)|tally := tally + $V>
                        place := place + 1
                    }
                } finally {
                    print \"{left} {place} {tally}\"
                }
            }
        }
        latest.run($W, $W, $<0|1|-1>, $<2|0.5|$k>)",
    ),
];
