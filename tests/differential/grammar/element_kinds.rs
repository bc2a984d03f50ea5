//! Lists whose elements change their kind, and sites that see lists of several kinds.

use super::rule::*;

pub const RULES: &[Rule] = &[
    rule(Slot::Element, 6, "$<0|1|turn|-7|2147483647|(0.5 * 4)|$k>"),
    rule(Slot::Element, 4, "$<0.5|(-0)|(0 / 0)|4294967295|(turn / 4)|$n>"),
    rule(Slot::Element, 2, "$<true|false|(turn == 3)>"),
    rule(Slot::Element, 2, "$<\"a\"|done|[1]>"),
    rule(Slot::Element, 4, "(if ($r) then { $J } else { $J })"),
    rule(Slot::Element, 2, "(if ((turn % 3) == 0) then { $J } else { $J })"),
    rule(Slot::Mixture, 3, "list.withSize($<1|3|4>) filledWith($J)"),
    rule(Slot::Mixture, 3, "list [$J, $J]"),
    rule(Slot::Mixture, 2, "list.empty.add($J).$<add|addFirst>($J)"),
    rule(Slot::Mixture, 1, "((1..3).map { _ -> $J } >> list)"),
    rule(Slot::Mixture, 1, "(list [$J] ++ $<list [$J]|[$J, $J]|list.empty>)"),
    rule(Slot::Mixture, 2, "$<assorted|assorted.copy>"),
    declaration("var assorted := list [0, 0, 0]"),
    each_turn("if (assorted.size > 9) then { assorted := list [0, 0] }\nif (assorted.isEmpty) then { assorted.add($<0|true|0.5>) }"),
    statement(2, "assorted := $X"),
    statement(
        10,
        "def mixed$# = $X
        $<mixed$#.at($<1|1|mixed$#.size|mixed$#.size + 1>) put($J)|mixed$#.$<add|add|addFirst>($J)|mixed$#.insert($J) at(2)>
        $<||print(mixed$#.$<removeLast|removeFirst>)|mixed$#.add($J)|mixed$#.addAll(mixed$#)>
        print(mixed$#$<||.first|.last|.reversed>)",
    ),
    // A loop that widens a list which it also reads, perhaps under another name.
    statement(
        10,
        "def mixed$# = $X
        def other$# = $<mixed$#|$X|if ($r) then { mixed$# } else { $X }>
        for (1..mixed$#.size.min(other$#.size)) do { index$# ->$*
            $<||print(other$#.at(index$#))>
            $<mixed$#.at(index$#) put($<$J|other$#.at(index$#)>)|if (index$# ≥ 2) then { mixed$#.at(index$#) put($J) }|mixed$#.add($J)>
            print($<other$#|mixed$#>.at($<1|index$#>))
        }",
    ),
    statement(
        6,
        "def rows$# = list [list [0, 0, 0], list [$<0|1.5>, 0, 0], list.withSize 3 filledWith($<0|$n>)]
        for (1..3) do { index$# ->$*
            rows$#.at($<1|index$#|(turn % 3) + 1>).at(index$#) put(rows$#.at($<2|3|index$#>).at(index$#) + $<1|0.25|$n>)
        }
        print(rows$#)",
    ),
    // The same store meets a list that an iterator is watching.
    statement(
        4,
        "def mixed$# = list [1, 2, 3]
        def watcher$# = $<mixed$#|(if ($r) then { mixed$# } else { [4] })>.iterator
        for (1..$<3|(turn % 3)>) do { index$# -> $*$<mixed$#.at(index$#) put(index$#)|if ($b) then { mixed$#.at(index$#) put($?n) }> }
        print(watcher$#.next)",
    ),
];
