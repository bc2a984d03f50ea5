// Pseudo-random numbers, not fit for secrets.
//
// The generator is L'Ecuyer's MRG32k3a: two recurrences of order three, whose products all stay
// below 2^53, so that it is exact in Grace's numbers.

def firstModulus = 4294967087
def secondModulus = 4294944443

// Each word of the state is held less 2^31. That makes it a small integer, so that the recurrences are
// compiled to integer arithmetic. These put back what the shift takes from each recurrence.
def shift = 2147483648
def firstCorrection = ((1403580 - 810728) * shift) % firstModulus
def secondCorrection = ((527612 - 1370589) * shift) % secondModulus

var x0
var x1
var x2
var y0
var y1
var y2

// Restarts the generator. Equal seeds give equal numbers on every machine.
method seed(value: Number) -> Done {
    var state := (value.truncated % 2147483646) + 1
    def scrambled = {
        state := (state * 48271) % 2147483647
        shifted(state)
    }
    x0 := scrambled.apply
    x1 := scrambled.apply
    x2 := scrambled.apply
    y0 := scrambled.apply
    y1 := scrambled.apply
    y2 := scrambled.apply
}

// At least 0 and less than 1.
method between0And1 -> Number {
    // Each dividend ends in a subtraction, from which the compiler knows not to guess its sign.
    def x = shifted((firstCorrection + 1403580 * x1 - 810728 * x0) % firstModulus)
    x0 := x1
    x1 := x2
    x2 := x
    def y = shifted((secondCorrection + 527612 * y2 - 1370589 * y0) % secondModulus)
    y0 := y1
    y1 := y2
    y2 := y
    ((x - y) % firstModulus) / firstModulus
}

// At least `low` and less than `high`.
method between(low: Number) and(high: Number) -> Number { low + (high - low) * between0And1 }

// A whole number from `low` to `high`, both included.
method integerIn(low: Number) to(high: Number) -> Number {
    def count = high.floor - low.ceiling + 1
    if (count < 1) then { RequestError.raise "there is no integer from {low} to {high}" }
    low.ceiling + (count * between0And1).floor
}

// Subtracts 2^31 from a whole number below 2^32, without making a double of it.
method shifted(word: Number) -> Number is confidential { word.bitXor(-2147483648) }

seed(primitive.randomSeed)
