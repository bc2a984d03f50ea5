//! Fields that are given a new kind of value after warm-up, perhaps while code that relies on the
//! old kind is running; and fields that several classes inherit.

use super::rule::*;

pub const RULES: &[Rule] = &[
    rule(Slot::Drift, 5, "$<0|1|turn|(0.5 * 4)>"),
    rule(Slot::Drift, 2, "$<0.5|(turn / 4)|(-0)|4294967295>"),
    rule(Slot::Drift, 1, "$<true|\"a\"|done|[1]|list [2]>"),
    rule(Slot::Drift, 4, "(if ($r) then { $D } else { $D })"),
    declaration(
        "class cubby(given) {
            $<||def before is public = given|if (given == 1) then { print(self.held) }>
            $<var held is public :=|var held is public :=|var held is public\nif (given ≠ 1) then { held := 0 }\nheld :=> given
            def first is public = $<given|held>
            method swap(other) {
                def old = held
                held := other
                old
            }
        }",
    ),
    declaration("def lasting = cubby($<0|0|0.5|\"b\"|true>)\nvar drifting := $<0|0|0.5|\"c\">"),
    // It has never run when its callers are compiled, or else is too large to be inlined.
    declaration(
        "method disturb(value) {
            $<lasting.held := value|drifting := value|lasting.held := value\ndrifting := value|cubby(value)>
        }
        def disturbers = [{ v -> disturb(v) }, { _ -> 1 }, { _ -> 2 }, { _ -> 3 }, { _ -> 4 }, { _ -> 5 }, { _ -> 6 }, { _ -> 7 }, { _ -> 8 }, { _ -> 9 }]",
    ),
    number(6, "$<lasting.held|lasting.first|drifting|cubby($D).$<held|first>>.$<hash|asString.size>"),
    // Here only the type of the field is used, and not its value.
    boolean(6, "$<Number|String|Boolean>.matches($<lasting.held|drifting>)"),
    statement(6, "$<lasting.held|drifting> := $D"),
    statement(4, "print($<lasting|cubby($D)>.swap($D))"),
    statement(
        6,
        "def fresh$# = cubby($D)
        $<||disturb($D)|if ($r) then { lasting.held := 0.5 }>
        print \"{fresh$#.held} {fresh$#.first}\"",
    ),
    // The module's variable is read through a reference to the module, and at first too early.
    declaration(
        "method glance(it) when(isWanted) { if (isWanted) then { it.belated } else { 0 } }
        method glanceAtModule(isWanted) { glance(self) when(isWanted) }
        def punctual = object { def belated is public = 1 }
        for (1..16) do { attempt ->
            glance(punctual) when(true)
            print(try { glanceAtModule(attempt > $<0|3|14>) } catch { _: UninitializedVariable -> \"unset\" })
        }
        $<def belated is public =|var belated is public :=> 1",
    ),
    // Three classes inherit their fields, and a fourth has the same names in other slots.
    declaration(
        "class fitting(given) {
            var load is public := given
            def rating is public = $<given|7>
        }
        class bolt(given) { inherit fitting(given) }
        class rivet(given) {
            inherit fitting(given)
            var extra := 0
        }
        class screw(given) { inherit fitting($<given|given|0.5|\"s\">) }
        class glue(given) {
            def rating is public = 2
            var load is public := given
        }
        def fittings = list [bolt 1, rivet 2, screw 3, rivet 4]",
    ),
    statement(
        10,
        "for (fittings) do { each$# ->$*
            print(each$#.$<load|load|rating>)
            $<||fittings.at((turn % 4) + 1).load := $D|each$#.load := $D|bolt(0).load := $D>
            print(each$#.load)
        }",
    ),
    statement(3, "if ($r) then { fittings.at((turn % 4) + 1) put($<glue|bolt|screw>($D)) }"),
    statement(
        12,
        "for (1..3) do { index$# ->$*
            print($<lasting.held|drifting>)
            $<disturbers.at(((turn + index$#) % 10) + 1).apply($D)|try { disturbers.at((turn % 10) + 1).apply($D)\nif ($b) then { Exception.raise \"off\" } } catch { _: Exception -> print(drifting) }|if ($r) then { disturb($D) }>
            $<print(lasting.held)|print(drifting)|print(Number.matches(lasting.held))|print(String.matches(drifting))|show(lasting.held + 1)|show(drifting * 2)|lasting.held := lasting.held + 1>
        }",
    ),
];
