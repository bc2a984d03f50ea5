// The work of dispatch.libretto, in Grace, which takes two requests to choose by two classes.
class body(givenMass: Number) {
    def mass is public = givenMass
    method hitByRock(_) { 1 }
    method hitByShip(_) { 1 }
    method hitByTanker(other) { hitByShip(other) }
}

class rock(m) {
    inherit body(m)
    method damage(other) { other.hitByRock(self) }
    method hitByRock(other) { other.mass + mass }
    method hitByShip(_) { mass * 3 }
}

class ship(m) {
    inherit body(m)
    method damage(other) { other.hitByShip(self) }
    method hitByRock(other) { other.mass * 2 }
    method hitByShip(other) { other.mass - mass + 10 }
    method hitByTanker(other) { other.mass + 7 }
}

class tanker(m) {
    inherit ship(m)
    method damage(other) { other.hitByTanker(self) }
}

class station(m) {
    inherit body(m)
    method damage(other) { other.mass }
}

method bodyOf(kind, mass) {
    match (kind) case { 0 -> rock(mass) } case { 1 -> ship(mass) } case { 2 -> tanker(mass) } else { station(mass) }
}

def bodies = list.empty
for (1..1000) do { n -> bodies.add(bodyOf(((n * n) % 1009) % 4, n % 10)) }
var total := 0
repeat 30 times {
    for (bodies) do { a ->
        for (bodies) do { b -> total := total + a.damage(b) }
    }
}
print(total)
