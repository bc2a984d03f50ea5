// Turtle graphics. The drawing is written to a file when the program ends.

dialect "none"
import "logo/drawing" as drawing
import "logo/saving" as saving
import "standardBundle" as standardBundle

use standardBundle.open

type Color = EqualityObject & interface { asHex -> String }

def picture = drawing.empty
var heading := 0
var isPenDown := true
var color := black
var width := 1
var pace := 1

method forward(distance: Number) -> Done {
    def radians = heading * π / 180
    def step = (radians.sin @ -radians.cos) * finite(distance) called "the distance"
    def ink = if (isPenDown) then { color.asHex } else { "none" }
    picture.moveBy(step) ink(ink) width(width) speed(pace)
}

method turnRight(degrees: Number) -> Done { heading := (heading + finite(degrees) called "the angle") % 360 }
method turnLeft(degrees: Number) -> Done { turnRight(-(finite(degrees) called "the angle")) }

method penUp -> Done { isPenDown := false }
method penDown -> Done { isPenDown := true }

// From the top left corner of the canvas, in pixels.
method position -> Point { picture.position }

// In degrees, clockwise from north.
method angle -> Number { heading }

method penColor -> Color { color }

method penColor:=(new: Color) -> Done {
    if (Color.matches(new).not) then {
        TypeError.raise "a pen's color is one such as `red` or `r 255 g 140 b 0`, not {core.excerptOf(new)}"
    }
    color := new
}

method penWidth -> Number { width }
method penWidth:=(new: Number) -> Done { width := max(0, finite(new) called "the pen's width") }

method lineColor -> Color { penColor }
method lineColor:=(new: Color) -> Done { penColor := new }
method lineWidth -> Number { penWidth }
method lineWidth:=(new: Number) -> Done { penWidth := new }

method speed -> Number { pace }

method speed:=(new: Number) -> Done {
    if ((infinity == new) || { (finite(new) called "the speed") ≥ 1 }) then { pace := new }
}

// What has been drawn stays around the centre.
method createCanvas(size: Point) -> Done {
    if (Point.matches(size).not) then {
        TypeError.raise "the size of a canvas is a point such as `500 @ 300`, not {core.excerptOf(size)}"
    }
    if (((finite(size.x) called "the width") ≤ 0) || ((finite(size.y) called "the height") ≤ 0)) then {
        RequestError.raise "a canvas cannot be {size.x} by {size.y}"
    }
    picture.canvas := size
}

// Each part is from 0 to 255.
class r(redness: Number) g(greenness: Number) b(blueness: Number) -> Color {
    use equality
    def asHex: String is public = "#{hexOf(redness)}{hexOf(greenness)}{hexOf(blueness)}"
    method ==(other: Object) -> Boolean { Color.matches(other) && { asHex == other.asHex } }
    method hash -> Number { asHex.hash }
    method asString -> String { "r {redness} g {greenness} b {blueness}" }
}

once method black -> Color { r 0 g 0 b 0 }
once method white -> Color { r 255 g 255 b 255 }
once method red -> Color { r 255 g 0 b 0 }
once method green -> Color { r 0 g 160 b 0 }
once method blue -> Color { r 0 g 0 b 255 }
once method yellow -> Color { r 255 g 255 b 0 }
once method magenta -> Color { r 255 g 0 b 255 }
once method cyan -> Color { r 0 g 255 b 255 }
once method sienna -> Color { r 160 g 82 b 45 }

def thisDialect: Object is public = object {
    var savedMoves := 0

    method atEnd(_: Object) -> Done { saveIfChanged }
    method atAbort -> Done { saveIfChanged }

    method saveIfChanged is confidential {
        if (picture.moveCount == savedMoves) then { return done }
        savedMoves := picture.moveCount
        saving.save(picture.asSvgWithTurtleAt(heading))
    }
}

method finite(number) called(name) is confidential {
    if (Number.matches(number).not) then { TypeError.raise "{name} must be a number, not {core.excerptOf(number)}" }
    if ((number.abs < infinity).not) then { RequestError.raise "{name} cannot be {number}" }
    number
}

method hexOf(part) is confidential {
    def level = min(255, max(0, (finite(part) called "a part of a color").rounded))
    def digits = "0123456789abcdef"
    digits.at((level ÷ 16) + 1) ++ digits.at((level % 16) + 1)
}
