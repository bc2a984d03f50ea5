// A fully annotated program. types_baseline.grace is its untyped copy.
import "../harness" as harness

type Vector = interface {
    x -> Number
    y -> Number
    plus(other: Vector) -> Vector
}

type Particle = interface {
    position -> Vector
    moveWithin(limit: Number) -> Boolean
}

class vector(x': Number, y': Number) -> Vector {
    def x: Number is public = x'
    def y: Number is public = y'

    method plus(other: Vector) -> Vector { vector(x + other.x, y + other.y) }
}

class particleMoving(launch: Vector) -> Particle {
    var position: Vector is readable := vector(0, 0)
    var velocity: Vector := launch

    // Answers whether it bounced.
    method moveWithin(limit: Number) -> Boolean {
        position := position.plus(velocity)
        def isOutside: Boolean = (position.x.abs + position.y.abs) > limit
        if (isOutside) then { velocity := vector(0 - velocity.x, 0 - velocity.y) }
        isOutside
    }
}

method bounce(steps: Number) -> Number {
    def particles: List[[Particle]] = list.empty
    for (1..50) do { n: Number -> particles.add(particleMoving(vector(n % 7, 1 + (n % 5)))) }
    var bounces: Number := 0
    repeat (steps) times {
        particles.do { each: Particle ->
            if (each.moveWithin 100) then { bounces := bounces + 1 }
        }
    }
    bounces
}

harness.measure { size -> bounce(size) } full 50000 giving 70878 small 20 giving 28
