// The untyped copy of types.grace.
import "../harness" as harness

class vector(x', y') {
    def x is public = x'
    def y is public = y'

    method plus(other) { vector(x + other.x, y + other.y) }
}

class particleMoving(launch) {
    var position is readable := vector(0, 0)
    var velocity := launch

    // Answers whether it bounced.
    method moveWithin(limit) {
        position := position.plus(velocity)
        def isOutside = (position.x.abs + position.y.abs) > limit
        if (isOutside) then { velocity := vector(0 - velocity.x, 0 - velocity.y) }
        isOutside
    }
}

method bounce(steps) {
    def particles = list.empty
    for (1..50) do { n -> particles.add(particleMoving(vector(n % 7, 1 + (n % 5)))) }
    var bounces := 0
    repeat (steps) times {
        particles.do { each ->
            if (each.moveWithin 100) then { bounces := bounces + 1 }
        }
    }
    bounces
}

harness.measure { size -> bounce(size) } full 50000 giving 70878 small 20 giving 28
