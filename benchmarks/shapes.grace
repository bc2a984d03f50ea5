// Polymorphic requests: three kinds of shape, built from a superclass and a trait, bounce in a box.
import "harness" as harness

trait measurable {
    method area is required
    method perimeter is required
    method compactness { area / (perimeter * perimeter) }
}

class spriteFrom(random) {
    use measurable
    var x is readable := random.below 400
    var y is readable := random.below 400
    var dx := random.below 9 - 4
    var dy := random.below 9 - 4

    method reach is abstract

    method move {
        x := x + dx
        y := y + dy
        if ((x < reach) || { (x + reach) > 400 }) then { dx := if (x < 200) then { 3 } else { -3 } }
        if ((y < reach) || { (y + reach) > 400 }) then { dy := if (y < 200) then { 2 } else { -2 } }
    }
}

class circleOfRadius(radius) from(source) {
    inherit spriteFrom(source)
    method reach { radius }
    method area { 3.14159 * radius * radius }
    method perimeter { 6.28318 * radius }
    method covers(px, py) { ((px - x) * (px - x) + (py - y) * (py - y)) <= (radius * radius) }
}

class boxOfWidth(width) height(height) from(source) {
    inherit spriteFrom(source)
    method reach { max(width, height) }
    method area { 4 * width * height }
    method perimeter { 4 * (width + height) }
    method covers(px, py) { ((px - x).abs <= width) && { (py - y).abs <= height } }
}

class diamondOfRadius(radius) from(source) {
    inherit spriteFrom(source)
    method reach { radius }
    method area { 2 * radius * radius }
    method perimeter { 5.65685 * radius }
    method covers(px, py) { ((px - x).abs + (py - y).abs) <= radius }
}

method animate(frames) {
    def random = harness.randomSeeded 5
    def sprites = list.empty
    repeat 30 times {
        sprites.add(circleOfRadius(10 + random.below 40) from(random))
        sprites.add(boxOfWidth(10 + random.below 30) height(10 + random.below 30) from(random))
        sprites.add(diamondOfRadius(10 + random.below 50) from(random))
    }
    var score := 0
    for (1..frames) do { frame ->
        for (sprites) do { each ->
            each.move
            if (each.covers(frame % 400, 200)) then { score := score + each.area }
            score := score + each.compactness
        }
    }
    score.floor
}

harness.measure { size -> animate(size) } full 10000 giving 71117833 small 3 giving 51623
