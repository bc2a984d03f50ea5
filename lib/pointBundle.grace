// The standard names for points, as a trait for a dialect that has only part of the standard one.
//
// `standardBundle` declares them again rather than use this, so that start-up loads no more modules.

// Its names yield, so it can be used beside `standardBundle.open`.
method open -> Unknown {
    object is yielding {
        type Point = core.Point

        method point2Dx(x: Number) y(y: Number) -> Point { x @ y }
    }
}
