//! Lists, sequences and arrays.

use super::rule::*;

pub const RULES: &[Rule] = &[
    number(4, "$l.$<size|size|first|last>"),
    number(3, "$l.at($<1|1|2|(turn % 2) + 1|0.5 * 2>)"),
    number(2, "($l.at($n) ifAbsent { $n })"),
    number(3, "($l.fold { $:n, $:n -> $*$n } startingWith($n))"),
    number(2, "[$n, $n, $n].at($<1|3|(turn % 3) + 1|(turn % 4) + 1>)"),
    number(1, "($l.find { $:n -> $*$b } ifNone { $n })"),
    boolean(
        2,
        "$l.$<isEmpty|contains($n)|anySatisfy($<{ $:n -> $*$b }>)>",
    ),
    number(1, "$l.$<sum|least|greatest>"),
    number(1, "($l.count { $:n -> $*$b })"),
    list(2, "$l.$<copy|reversed|sorted>"),
    list(2, "($l.map($*$f) >> list)"),
    list(1, "($l.filter { $:n -> $*$b } >> list)"),
    anything(1, "$l"),
    statement(5, "$<def $=l =|var $=L :=> $l"),
    statement(1, "$&l := $l"),
    statement(4, "grow($l) by($n)"),
    statement(2, "if ($?l.size < 5) then { $^.$<add|addFirst>($?n) }"),
    statement(
        2,
        "if ($?l.size > 1) then { $^.$<removeLast|removeFirst|removeAt(2)> }",
    ),
    statement(4, "$l.at($<1|1|2|(turn % 2) + 1>) put($n)"),
    statement(4, "for ($l) do { $:n ->$*$S}"),
    statement(1, "$l.keysAndValuesDo { $:n, $:n ->$*$S}"),
    statement(1, "for ($l) and([$n, $n]) do { $:n, $:n ->$*$S}"),
    statement(1, "print($l)"),
    statement(2, "slots.at(turn % $<3|3|4>) put($n)"),
    statement(1, "show(slots.at($<0|1|turn % 3>))"),
    declaration("$<def $=l =|var $=L :=> list [2, 1]"),
    parameter("$:l"),
    // Counted loops, whose checks are made beforehand. Some of them run off an end, and some are
    // over a list that has been a queue.
    statement(
        8,
        "def row$# = $<list [1, 2, 3, 4, 5]|list.withSize(5) filledWith($n)|$l ++ [1, 2, 3, 4]|list [0.5, 1, 2, 3, 4, 5]>
        $<||if ($r) then { row$#.removeFirst }|if ($r) then { row$#.addFirst(7) }|if ($r) then { row$#.removeLast }>
        def shift$# = $<0|0|1|turn % 2|if ($r) then { $<-1|2|2147483647|-2147483648> } else { 0 }>
        for ($<1..4|2..4|2..row$#.size|((turn % 3) + 1)..3|4.downTo(2)|row$#.size.downTo(2)|1..(turn % 6)>) do { index$# ->$*
            $&n := $^ + row$#.at(index$#$<| + 1| - 1| + shift$#| - shift$#| + shift$# - 1>)
            $<||row$#.at(index$#$<| - 1| + shift$#>) put($?n)|show(index$# + shift$#)|if ($b) then { show(row$#.at(index$# + 2)) }>
        }",
    ),
    statement(
        6,
        "def row$# = $<list [1, 2, 3, 4]|$l ++ [1, 2]|$l|[1, 2, 3]|\"abcd\">
        var index$# := $<1|1|2|turn % 3|(turn % 7) + 1|if ($r) then { $<0|2147483647|-5> } else { 1 }>
        while { $<index$# ≤ row$#.size|index$# < row$#.size|row$#.size ≥ index$#|(index$# ≥ 4).not> } do {$*
            $&n := $^ + row$#.at(index$#$<|| + 1>).hash.bitAnd(7)
            index$# := index$# + 1
            $<||$&n := $^ + row$#.at(index$#$<| - 1>).hash.bitAnd(5)>
        }",
    ),
    statement(
        3,
        "def row$# = $<list [1, 2, 3, 4]|$l>
        var index$# := row$#.size$<|| - 1| + (turn ÷ $t).min(1)>
        while { $<0 < index$#|index$# ≥ 1|1 < index$#|index$# ≥ (turn % 2)> } do {$*
            $&n := $^ + row$#.at(index$#$<|| - 1>)
            index$# := index$# - 1
        }",
    ),
    statement(
        3,
        "def array$# = primitiveArray.new($<0|1|3|3|17|turn % 4>)
        if (array$#.size > 0) then { array$#.at($<0|turn % array$#.size>) put($n) }
        $<array$#.do { $:n -> $*show($^) }|print(array$#)|if ($r) then { show(array$#.at(0)) }>",
    ),
    // Lists that a loop is guessed to keep apart, and that are one after warm-up.
    statement(
        6,
        "def rows$# = list [list [1, 2, 3], list [4, 5, 6], list [7, 8, 9]]
        def other$# = if ($r) then { rows$#$<||.at(1)|.at(2)> } else { list [0, 0, 0] }
        def row$# = $<1|2|(turn % 3) + 1>
        for (1..3) do { column$# ->$*
            $&n := $^ + rows$#.at(row$#).$<at(column$#)|size|last>
            $<other$#.at(column$#) put($<column$#|list [column$#, 1, 2]>)|other$#.$<add|addFirst>(list [turn, 1, 2])|other$#.removeLast|rows$#.at($<1|row$#|column$#>).at(column$#) put($?n)>
        }
        print(rows$#)",
    ),
    statement(
        3,
        "def source$# = list [1, 2, 3]
        def target$# = if ($r) then { source$# } else { list [0] }
        $<for (source$#)|for (1..source$#.size)> do { each$# ->$*
            target$#.$<add(each$#)|at(1) put(each$# + 1)|addFirst(source$#.size)>
            show(source$#.$<size|first|last>)
        }",
    ),
];
