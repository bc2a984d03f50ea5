// Floating point with small objects: planets under gravity, computed with immutable vectors.
import "harness" as harness

class vector(x', y', z') {
    def x is public = x'
    def y is public = y'
    def z is public = z'

    method +(other) { vector(x + other.x, y + other.y, z + other.z) }
    method -(other) { vector(x - other.x, y - other.y, z - other.z) }
    method *(factor) { vector(x * factor, y * factor, z * factor) }
    method squaredLength { x * x + y * y + z * z }
}

class bodyOfMass(mass') at(start) moving(initialVelocity) {
    def mass is public = mass'
    var position is readable := start
    var velocity is public := initialVelocity

    method attract(other) during(time) {
        def offset = position - other.position
        def squared = offset.squaredLength
        def strength = time / (squared * squared.sqrt)
        velocity := velocity - offset * (other.mass * strength)
        other.velocity := other.velocity + offset * (mass * strength)
    }

    method moveDuring(time) { position := position + velocity * time }
}

method solarSystem {
    def system = list [bodyOfMass 40 at(vector(0, 0, 0)) moving(vector(0, 0, 0))]
    for (1..5) do { n ->
        def radius = n * 2.5
        def speed = (40 / radius).sqrt
        system.add(bodyOfMass(0.01 / n) at(vector(radius, 0, n / 10)) moving(vector(0, speed, 0.01)))
    }
    system
}

method simulate(steps) {
    def bodies = solarSystem
    repeat (steps) times {
        for (1..bodies.size) do { i ->
            for ((i + 1)..bodies.size) do { j -> bodies.at(i).attract(bodies.at(j)) during 0.01 }
        }
        bodies.do { each -> each.moveDuring 0.01 }
    }
    def spread = bodies.fold { sum, each -> sum + each.position.squaredLength } startingWith 0
    (spread * 1e6).floor
}

harness.measure { size -> simulate(size) } full 35000 giving 360900390 small 10 giving 344266640
