// `match` on types, strings, numbers and ranges: a robot follows a list of mixed commands.
import "harness" as harness

type Jump = interface {
    across -> Number
    up -> Number
}

type Loop = interface {
    turns -> Number
    body -> Collection
}

class jump(across', up') {
    def across is public = across'
    def up is public = up'
}

class loop(turns') over(body') {
    def turns is public = turns'
    def body is public = body'
}

class robot {
    var x is readable := 0
    var y is readable := 0
    var fuel is readable := 0
    var heading := 0

    method obey(command) {
        match (command)
            case { steps: Number -> walk(steps) }
            case { word: String -> turn(word) }
            case { leap: Jump -> moveBy(leap.across, leap.up) }
            case { cycle: Loop -> repeat (cycle.turns) times { cycle.body.do { each -> obey(each) } } }
    }

    method turn(direction) is confidential {
        def quarters = match (direction)
            case { "left" -> 3 }
            case { "right" -> 1 }
            case { "back" -> 2 }
            else { 0 }
        heading := (heading + quarters) % 4
    }

    method walk(distance) is confidential {
        match (heading)
            case { 0 -> moveBy(0, distance) }
            case { 1 -> moveBy(distance, 0) }
            case { 2 -> moveBy(0, 1000 - distance) }
            case { 3 -> moveBy(1000 - distance, 0) }
        def cost = match (distance)
            case { _: (<3) -> 1 }
            case { _: (>7) -> 5 }
            else { 2 }
        fuel := fuel + cost
    }

    method moveBy(dx, dy) is confidential {
        x := (x + dx) % 1000
        y := (y + dy) % 1000
    }
}

method commands(count) nested(depth) from(random) {
    def result = list.empty
    repeat (count) times {
        def kind = random.below(if (depth > 0) then { 7 } else { 6 })
        if (kind < 3) then {
            result.add(random.below 10)
        } elseif { kind < 5 } then {
            result.add(random.pick ["left", "right", "back", "wait"])
        } elseif { kind == 5 } then {
            result.add(jump(random.below 20, random.below 20))
        } else {
            result.add(loop(2 + random.below 2) over(commands 5 nested(depth - 1) from(random)))
        }
    }
    result
}

method patrol(laps) {
    def walker = robot
    walker.obey(loop(laps) over(commands 60 nested 2 from(harness.randomSeeded 19)))
    harness.mix(harness.mix(walker.fuel, walker.x), walker.y)
}

harness.measure { size -> patrol(size) } full 8191 giving 998555 small 2 giving 630838
