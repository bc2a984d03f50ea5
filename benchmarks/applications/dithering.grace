// Prepares grainy photographs for a black-and-white printer: blurs, equalises and dithers them.

def scale = 30

def width = 320
def height = 240

var register := 44257
method grain {
    repeat 3 times {
        register := if (register.isOdd) then { register.bitShiftRight(1).bitXor 46080 }
            else { register.bitShiftRight 1 }
    }
    register % 32
}

class image {
    def rows = list.empty
    repeat (height) times {
        def row = list.empty
        repeat (width) times { row.add 0 }
        rows.add(row)
    }
    method x(x) y(y) { rows.at(y).at(x) }
    method x(x) y(y) put(level) { rows.at(y).at(x) put(level) }
    method x(x) y(y) add(amount) {
        if ((x >= 1) && (x <= width) && (y <= height)) then { self.x(x) y(y) put(self.x(x) y(y) + amount) }
    }
}

method everyPixelDo(action) {
    for (1..height) do { y ->
        for (1..width) do { x -> action.apply(x, y) }
    }
}

method photograph(number) {
    def result = image
    everyPixelDo { x, y -> result.x(x) y(y) put(40 + (((x * x + y * y * number) ÷ 300) % 120) + grain) }
    result
}

def kernel = [[1, 2, 1], [2, 4, 2], [1, 2, 1]]

method blurred(source) {
    def result = image
    everyPixelDo { x, y ->
        var sum := 0
        for (-1..1) do { down ->
            for (-1..1) do { across ->
                def level = source.x((x + across).max(1).min(width)) y((y + down).max(1).min(height))
                sum := sum + level * kernel.at(down + 2).at(across + 2)
            }
        }
        result.x(x) y(y) put(sum ÷ 16)
    }
    result
}

method equalise(picture) {
    def counts = primitiveArray.new 256
    for (0..255) do { level -> counts.at(level) put 0 }
    everyPixelDo { x, y ->
        def level = picture.x(x) y(y)
        counts.at(level) put(counts.at(level) + 1)
    }
    for (1..255) do { level -> counts.at(level) put(counts.at(level) + counts.at(level - 1)) }
    everyPixelDo { x, y -> picture.x(x) y(y) put((counts.at(picture.x(x) y(y)) * 255) ÷ (width * height)) }
}

// Floyd and Steinberg's error diffusion.
method dither(picture) {
    everyPixelDo { x, y ->
        def level = picture.x(x) y(y)
        def printed = if (level < 128) then { 0 } else { 255 }
        def error = (level - printed) / 16
        picture.x(x) y(y) put(printed)
        picture.x(x + 1) y(y) add(error * 7)
        picture.x(x - 1) y(y + 1) add(error * 3)
        picture.x(x) y(y + 1) add(error * 5)
        picture.x(x + 1) y(y + 1) add(error)
    }
}

var dots := 0
var checksum := 0
for (1..scale) do { number ->
    def picture = blurred(photograph(number))
    equalise(picture)
    dither(picture)
    everyPixelDo { x, y ->
        if (picture.x(x) y(y) == 0) then {
            dots := dots + 1
            checksum := (checksum * 5 + x + y) % 1000003
        }
    }
}
print "dots {dots}, checksum {checksum}"
