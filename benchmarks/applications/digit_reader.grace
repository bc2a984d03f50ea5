// Trains a neural network with one hidden layer, by back-propagation with momentum, to read
// smudged and shifted digits.

def scale = 120

var seed := 1986
method uniform {
    seed := (seed * 16807) % 2147483647
    seed / 2147483647
}
method below(limit) { (uniform * limit).floor }

// Each glyph is five rows of three pixels.
def glyphs = [
    "####.##.##.####", ".#.##..#..#.###", "###..#####..###", "###..#.##..####", "#.##.####..#..#",
    "####..###..####", "####..####.####", "###..#..#.#..#.", "####.#####.####", "####.####..####"
]
def columns = 5
def rows = 7
def learningRate = 0.01
def momentum = 0.8

method zeros(count) { list.withSize(count) filledWith 0 }

method imageOf(digit) {
    def pixels = zeros(columns * rows)
    for (pixels.indices) do { i -> pixels.at(i) put(uniform * 0.3) }
    def left = below 3
    def top = below 3
    def glyph = glyphs.at(digit + 1)
    for (0..4) do { y ->
        for (0..2) do { x ->
            if (glyph.at(y * 3 + x + 1) == "#") then {
                pixels.at((top + y) * columns + left + x + 1) put(1 - uniform * 0.3)
            }
        }
    }
    pixels
}

class layerFrom(inputCount) to(outputCount) {
    def weights = list.empty
    def changes = list.empty
    repeat (outputCount) times {
        weights.add((1..inputCount).map { _ -> (uniform - 0.5) * 4 / inputCount.sqrt } >> list)
        changes.add(zeros(inputCount))
    }
    def biases = zeros(outputCount)
    def outputs = zeros(outputCount)

    // The activation is softsign, x / (1 + |x|).
    method forward(inputs) {
        for (1..outputCount) do { j ->
            def row = weights.at(j)
            var sum := biases.at(j)
            for (1..inputCount) do { i -> sum := sum + row.at(i) * inputs.at(i) }
            outputs.at(j) put(sum / (1 + sum.abs))
        }
        outputs
    }

    // Adjusts the weights, and answers the errors to blame on the inputs.
    method backward(inputs, errors) {
        def blame = zeros(inputCount)
        for (1..outputCount) do { j ->
            def slack = 1 - outputs.at(j).abs
            def delta = errors.at(j) * (slack * slack + 0.05)
            def row = weights.at(j)
            def change = changes.at(j)
            for (1..inputCount) do { i ->
                blame.at(i) put(blame.at(i) + delta * row.at(i))
                change.at(i) put(momentum * change.at(i) + learningRate * delta * inputs.at(i))
                row.at(i) put(row.at(i) + change.at(i))
            }
            biases.at(j) put(biases.at(j) + learningRate * delta)
        }
        blame
    }
}

def hidden = layerFrom(columns * rows) to 40
def final = layerFrom 40 to 10

method train(pixels, digit) {
    def features = hidden.forward(pixels)
    def scores = final.forward(features)
    def errors = zeros 10
    var loss := 0
    for (1..10) do { k ->
        def target = if (k == (digit + 1)) then { 0.8 } else { -0.8 }
        def error = target - scores.at(k)
        errors.at(k) put(error)
        loss := loss + error * error
    }
    hidden.backward(pixels, final.backward(features, errors))
    loss
}

method classify(pixels) {
    def scores = final.forward(hidden.forward(pixels))
    var best := 1
    for (2..10) do { k -> if (scores.at(k) > scores.at(best)) then { best := k } }
    best - 1
}

def batch = 500
var lastLoss := 0
repeat (scale) times {
    lastLoss := 0
    repeat (batch) times {
        def digit = below 10
        lastLoss := lastLoss + train(imageOf(digit), digit)
    }
}
print "examples {scale * batch}, last loss {(lastLoss / batch).asStringDecimals 5}"
var report := "right out of 50:"
for (0..9) do { digit ->
    var right := 0
    repeat 50 times { if (classify(imageOf(digit)) == digit) then { right := right + 1 } }
    report := report ++ " {right}"
}
print(report)
