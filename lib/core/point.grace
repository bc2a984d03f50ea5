// Points: places in the plane, or vectors from the origin.

type Point = EqualityObject & interface {
    x -> Number
    y -> Number
    +(other: Point | Number) -> Point
    -(other: Point | Number) -> Point
    prefix- -> Point
    *(factor: Number) -> Point
    /(factor: Number) -> Point
    length -> Number
    distanceTo(other: Point) -> Number
    dot(other: Point) -> Number
    ⋅(other: Point) -> Number
    norm -> Point
}

class pointAt(across: Number, up: Number) -> Point {
    use equality
    def x: Number is public = across
    def y: Number is public = up

    method +(other: Point | Number) -> Point {
        if (primitive.isNumber(other)) then { return pointAt(x + other, y + other) }
        pointAt(x + other.x, y + other.y)
    }

    method -(other: Point | Number) -> Point {
        if (primitive.isNumber(other)) then { return pointAt(x - other, y - other) }
        pointAt(x - other.x, y - other.y)
    }

    method prefix- -> Point { pointAt(-x, -y) }
    method *(factor: Number) -> Point { pointAt(x * factor, y * factor) }
    method /(factor: Number) -> Point { pointAt(x / factor, y / factor) }
    method reversePlusNumber(addend: Number) -> Point { self + addend }
    method reverseMinusNumber(minuend: Number) -> Point { pointAt(minuend - x, minuend - y) }
    method reverseTimesNumber(factor: Number) -> Point { self * factor }
    method reverseDivideNumber(dividend: Number) -> Point is yielding { pointAt(dividend / x, dividend / y) }

    method length -> Number { (x * x + y * y).sqrt }
    method distanceTo(other: Point) -> Number { (self - other).length }
    method dot(other: Point) -> Number { x * other.x + y * other.y }
    method ⋅(other: Point) -> Number { self.dot(other) }
    method norm -> Point { self / length }

    method ==(other: Object) -> Boolean {
        if (Point.matches(other)) then { (x == other.x) && (y == other.y) } else { false }
    }

    method hash -> Number { hashCombine(x.hash, y.hash) }
    method asString -> String { "({x}@{y})" }
    method asDebugString -> String { "({x.asDebugString}@{y.asDebugString})" }
}
