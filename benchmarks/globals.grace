// Hot loops over module-level variables, as in a first script: a random walk and a numerical integral.
import "harness" as harness

var seed := 0
var position := 0
var furthest := 0
var returns := 0
var step := 0
var x := 0
var area := 0

def script = { steps ->
    seed := 1
    position := 0
    furthest := 0
    returns := 0
    step := 0
    while { step < steps } do {
        seed := (seed * 1103 + 12347) % 1048573
        if ((seed % 100) < 50) then { position := position + 1 } else { position := position - 1 }
        if (position == 0) then { returns := returns + 1 }
        if (position.abs > furthest) then { furthest := position.abs }
        step := step + 1
    }

    area := 0
    for (1..steps) do { slice ->
        x := (slice - 0.5) / steps
        area := area + 4 / (1 + x * x)
    }
    (area / steps * 1e6).floor + furthest + returns
}

harness.measure(script) full 1100000 giving 3143746 small 300 giving 3141619
