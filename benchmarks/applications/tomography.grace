// Scans made-up slices of a body with parallel X-ray beams, rebuilds each slice by filtered
// back-projection, smooths it, and reports how near the picture is to the truth.

def scale = 120

def side = 64
def views = 60
def detectors = 96
def middle = (side + 1) / 2

var seed := 1971
method uniform(low, high) {
    seed := (seed * 48271) % 2147483647
    low + (high - low) * seed / 2147483647
}

method gridOf(rows) by(columns) {
    def grid = list.empty
    repeat (rows) times { grid.add(list.withSize(columns) filledWith 0) }
    grid
}

method paintEllipse(image, centreX, centreY, radiusX, radiusY, density) {
    for (1..side) do { y ->
        for (1..side) do { x ->
            def u = (x - centreX) / radiusX
            def v = (y - centreY) / radiusY
            if ((u * u + v * v) <= 1) then { image.at(y).at(x) put(density) }
        }
    }
}

// A ring of bone around soft tissue, with a few growths inside.
method phantom {
    def image = gridOf(side) by(side)
    paintEllipse(image, middle, middle, 27, 30, 2)
    paintEllipse(image, middle, middle, 24, 27, 1)
    repeat 5 times {
        def x = uniform(20, 44)
        def y = uniform(20, 44)
        paintEllipse(image, x, y, uniform(2, 6), uniform(2, 6), uniform(0.4, 1.8))
    }
    image
}

// Each pixel is shared between the two detectors on which its shadow falls.
method scan(image) {
    def sinogram = gridOf(views) by(detectors)
    for (1..views) do { view ->
        def angle = π * (view - 1) / views
        def cosine = angle.cos
        def sine = angle.sin
        def readings = sinogram.at(view)
        for (1..side) do { y ->
            def row = image.at(y)
            for (1..side) do { x ->
                def density = row.at(x)
                if (density > 0) then {
                    def place = (x - middle) * cosine + (y - middle) * sine + detectors / 2
                    def cell = place.floor
                    def part = place - cell
                    readings.at(cell) put(readings.at(cell) + density * (1 - part))
                    readings.at(cell + 1) put(readings.at(cell + 1) + density * part)
                }
            }
        }
        for (1..detectors) do { d -> readings.at(d) put(readings.at(d) + uniform(-0.3, 0.3)) }
    }
    sinogram
}

// The filter of Shepp and Logan, by distance from its centre.
def kernel = (0..(detectors - 1)).map { n -> 2 / (π * π * (1 - 4 * n * n)) } >> list

method sharpen(readings) {
    def result = list.empty
    for (1..detectors) do { i ->
        var sum := 0
        for (1..detectors) do { j -> sum := sum + readings.at(j) * kernel.at((i - j).abs + 1) }
        result.add(sum)
    }
    result
}

method rebuild(sinogram) {
    def image = gridOf(side) by(side)
    for (1..views) do { view ->
        def angle = π * (view - 1) / views
        def cosine = angle.cos
        def sine = angle.sin
        def readings = sharpen(sinogram.at(view))
        for (1..side) do { y ->
            def row = image.at(y)
            for (1..side) do { x ->
                def place = (x - middle) * cosine + (y - middle) * sine + detectors / 2
                def cell = place.floor
                def part = place - cell
                def value = readings.at(cell) * (1 - part) + readings.at(cell + 1) * part
                row.at(x) put(row.at(x) + value * π / views)
            }
        }
    }
    image
}

method smooth(image) {
    def result = gridOf(side) by(side)
    for (2..(side - 1)) do { y ->
        for (2..(side - 1)) do { x ->
            def across = image.at(y).at(x - 1) + image.at(y).at(x + 1)
            def along = image.at(y - 1).at(x) + image.at(y + 1).at(x)
            result.at(y).at(x) put((4 * image.at(y).at(x) + across + along) / 8)
        }
    }
    result
}

method errorBetween(truth, picture) {
    var sum := 0
    for (1..side) do { y ->
        for (1..side) do { x ->
            def gap = truth.at(y).at(x) - picture.at(y).at(x)
            sum := sum + gap * gap
        }
    }
    (sum / (side * side)).sqrt
}

var rawError := 0
var smoothError := 0
var bonePixels := 0
repeat (scale) times {
    def body = phantom
    def raw = rebuild(scan(body))
    def smoothed = smooth(raw)
    rawError := rawError + errorBetween(body, raw)
    smoothError := smoothError + errorBetween(body, smoothed)
    for (smoothed) do { line ->
        for (line) do { pixel -> if (pixel > 1.6) then { bonePixels := bonePixels + 1 } }
    }
}
print "slices {scale}"
print "raw error {(rawError / scale).asStringDecimals 5}"
print "smoothed error {(smoothError / scale).asStringDecimals 5}"
print "pixels as dense as bone {bonePixels}"
