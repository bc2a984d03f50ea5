// Floating point in a tight loop, and bit operations: a bitmap of the Mandelbrot set.
import "harness" as harness

method isInside(real, imaginary) {
    var x := 0
    var y := 0
    var turns := 0
    while { (turns < 60) && { (x * x + y * y) <= 4 } } do {
        def nextX = x * x - y * y + real
        y := 2 * x * y + imaginary
        x := nextX
        turns := turns + 1
    }
    turns == 60
}

method render(width) {
    var checksum := 0
    for (0..(width - 1)) do { row ->
        var bits := 0
        for (0..(width - 1)) do { column ->
            bits := bits.bitShiftLeft 1
            if (isInside(2 * column / width - 1.5, 2 * row / width - 1)) then { bits := bits.bitOr 1 }
            if (column.bitAnd 7 == 7) then {
                checksum := harness.mix(checksum, bits.bitXor(row))
                bits := 0
            }
        }
    }
    checksum
}

harness.measure { size -> render(size) } full 560 giving 300254 small 16 giving 441716
