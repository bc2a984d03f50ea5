//! Old objects whose only reference moves from one holder to another.
//!
//! Under `--gc-stress` the old space is nearly always being marked. The moves allocate nothing, so
//! only the write barrier can tell the collector of them.

use super::rule::*;

pub const RULES: &[Rule] = &[
    declaration(
        "class depot(given) { var stock is public := given }
        def depots = (1..12).map { index -> depot(list [index, \"crate {index}\"]) } >> list
        def yard = (1..12).map { index -> depot(index) } >> list
        def sheds = list [list [depot 20, depot 21], list [depot 22]]
        var spareStock := depot 30
        method shiftStock(first) by(step) {
            for (1..11) do { index ->
                def here = depots.at(((first + (index * step)) % 12) + 1)
                def moved = here.stock
                here.stock := $<yard.at(index)|yard.at(index)|spareStock>
                $<yard.at(index) put(moved)|yard.at(index) put(spareStock)\nspareStock := moved>
            }
        }",
    ),
    each_turn("shiftStock(turn) by($<1|5|11>)"),
    statement(6, "shiftStock($k) by($<1|5|7>)"),
    statement(
        4,
        "sheds.first.addAll(sheds.second)
        sheds.second.clear
        sheds.second.$<add|addFirst>(sheds.first.$<removeFirst|removeLast>)",
    ),
    statement(
        3,
        "yard.$<reverse|add(yard.removeFirst)|insert(yard.removeLast) at 3>",
    ),
    statement(
        3,
        "print($<depots.at((turn % 12) + 1).stock|yard.first|spareStock>.asString.size)",
    ),
];
