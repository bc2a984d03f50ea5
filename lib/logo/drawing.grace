// The turtle's trail, and the SVG that shows it being drawn.
//
// The attributes of each element describe the finished picture, and the animation only hides what is still to come.
// So a viewer that does not animate shows all of it. The origin is the centre of the canvas.

def pixelsPerSecondAtSpeedOne = 100
def margin = 12
def turtleShape = "M 9 0 L -6 6 L -3 0 L -6 -6 Z"
def turtlePaint = ‹fill="#2e8b57" stroke="white"›

class empty -> Object {
    var canvas: Point is public := 250 @ 250
    var moveCount: Number is readable := 0
    var here := 0 @ 0
    def strokes = list.empty

    method position -> Point { here + canvas / 2 }

    // The ink is "none" while the pen is up.
    method moveBy(step: Point) ink(ink: String) width(width: Number) speed(speed: Number) -> Done {
        def there = here + step
        if ((there.length < infinity).not) then { RequestError.raise "the turtle cannot go that far" }
        if (strokes.isEmpty || { (strokes.last.has(ink, width, speed)).not }) then {
            strokes.add(strokeFrom(here) ink(ink) width(width) speed(speed))
        }
        strokes.last.extendTo(there)
        here := there
        moveCount := moveCount + 1
    }

    method asSvgWithTurtleAt(heading: Number) -> String {
        def frame = frameAround(strokes) turtle(here) canvas(canvas)
        var trail := ""
        var walk := ""
        var clock := 0
        strokes.keysAndValuesDo { index, stroke ->
            trail := trail ++ stroke.asSvgNamed "s{index}" beginningAt(clock)
            walk := walk ++ stroke.motionAlong "s{index}" beginningAt(clock)
            clock := clock + stroke.seconds
        }
        def size = attribute("width", rounded(frame.size.x)) ++ attribute("height", rounded(frame.size.y))
        def corner = attribute("x", rounded(frame.corner.x)) ++ attribute("y", rounded(frame.corner.y))
        def resting = attribute("transform", "translate({textOf(here)}) rotate({rounded(heading - 90)})")
        ‹<svg xmlns="http://www.w3.org/2000/svg"› ++ size
            ++ attribute("viewBox", "{textOf(frame.corner)} {textOf(frame.size)}") ++ ">\n"
            ++ "<rect{corner}{size}{attribute("fill", "white")}/>\n"
            ++ ‹<g fill="none" stroke-linecap="round" stroke-linejoin="round">› ++ "\n{trail}</g>\n"
            ++ "<path{attribute("d", turtleShape)} {turtlePaint}{attribute("visibility", "hidden")}>\n"
            ++ "{visibility "visible" until(clock)}\n{walk}</path>\n"
            ++ "<path{attribute("d", turtleShape)} {turtlePaint}{resting}>{visibility "hidden" until(clock)}</path>\n"
            ++ "</svg>\n"
    }
}

// Moves that follow each other with one pen and at one speed.
class strokeFrom(start) ink(ink) width(width') speed(speed) is confidential {
    def points is public = list [start]
    def width is public = width'
    var length := 0

    method has(otherInk, otherWidth, otherSpeed) { (ink == otherInk) && (width == otherWidth) && (speed == otherSpeed) }
    method isVisible { ink ≠ "none" }
    method seconds { length / (speed * pixelsPerSecondAtSpeedOne) }

    method extendTo(point) {
        length := length + point.distanceTo(points.last)
        points.add(point)
    }

    // The line is one dash, which grows to its full length.
    method asSvgNamed(id) beginningAt(time) {
        def path = points.fold { text, each -> "{text} {textOf(each)}" } startingWith "M"
        def element = "<path{attribute("id", id)}{attribute("d", path)}{attribute("stroke", ink)}"
        if (isVisible.not) then { return "{element}/>\n" }
        def dash = attribute("attributeName", "stroke-dasharray")
            ++ attribute("from", "0 {rounded(length)}") ++ attribute("to", "{rounded(length)} {rounded(length)}")
        def growth = if (isNoticeable(seconds)) then { "<animate{dash}{timing(time)}/>" } else { "" }
        "{element}{attribute("stroke-width", width)}>{visibility "hidden" until(time)}{growth}</path>\n"
    }

    method motionAlong(id) beginningAt(time) {
        if (isNoticeable(seconds).not) then { return "" }
        "<animateMotion{timing(time)} " ++ ‹rotate="auto" fill="freeze">›
            ++ "<mpath{attribute("href", "#{id}")}/></animateMotion>\n"
    }

    method timing(time) is confidential { attribute("begin", "{time}s") ++ attribute("dur", "{seconds}s") }
}

// The canvas, enlarged to hold every line and the turtle.
class frameAround(strokes) turtle(turtle) canvas(canvas) is confidential {
    var corner is readable := canvas / (-2)
    var opposite := canvas / 2

    include(turtle) within(margin)
    for (strokes.filter { each -> each.isVisible }) do { stroke ->
        stroke.points.do { point -> include(point) within(margin + stroke.width / 2) }
    }

    method size { opposite - corner }

    method include(point) within(room) is confidential {
        corner := min(corner.x, point.x - room) @ min(corner.y, point.y - room)
        opposite := max(opposite.x, point.x + room) @ max(opposite.y, point.y + room)
    }
}

// A number is written with six decimals at most, and SVG takes a duration of 0 for one that never ends.
method isNoticeable(seconds) is confidential { seconds ≥ 0.000001 }

method visibility(value) until(time) is confidential {
    if (isNoticeable(time).not) then { return "" }
    "<set{attribute("attributeName", "visibility")}{attribute("to", value)}{attribute("dur", "{time}s")}/>"
}

method attribute(name, value) is confidential { " {name}=\"{value}\"" }
method rounded(number) is confidential { (number * 100).rounded / 100 + 0 }
method textOf(point) is confidential { "{rounded(point.x)} {rounded(point.y)}" }
