// Tracks drifting boats from noisy position fixes with a Kalman filter, using the matrix module.

import "matrix" as m

def scale = 140

var noiseState := 4711
method uniform {
    noiseState := (noiseState * 48271) % 2147483647
    noiseState / 2147483647
}
method noise(spread) { (uniform + uniform + uniform - 1.5) * 2 * spread }

method identity(n) {
    def result = m.matrix(n, n).zeros
    for (1..n) do { i -> result.atRow(i) column(i) put 1 }
    result
}

method inverseOf2By2(square) {
    def a = square.atRow 1 column 1
    def b = square.atRow 1 column 2
    def c = square.atRow 2 column 1
    def d = square.atRow 2 column 2
    m.matrix(2, 2).values [d, -b, -c, a] * (1 / (a * d - b * c))
}

def step = 0.5
def motion = m.matrix(4, 4).rows [[1, 0, step, 0], [0, 1, 0, step], [0, 0, 1, 0], [0, 0, 0, 1]]
def sensor = m.matrix(2, 4).rows [[1, 0, 0, 0], [0, 1, 0, 0]]
def motionNoise = identity 4 * 0.01
def sensorNoise = identity 2 * 9

class tracker {
    var state := m.matrix(4, 1).zeros
    var covariance := identity 4 * 100

    method position { (state.atRow 1 column 1) @ (state.atRow 2 column 1) }

    method predict {
        state := motion.times(state)
        covariance := motion.times(covariance).times(motion.transpose) + motionNoise
    }

    method correct(fix) {
        def surprise = m.matrix(2, 1).values [fix.x, fix.y] - sensor.times(state)
        def crossCovariance = covariance.times(sensor.transpose)
        def gain = crossCovariance.times(inverseOf2By2(sensor.times(crossCovariance) + sensorNoise))
        state := state + gain.times(surprise)
        covariance := (identity 4 - gain.times(sensor)).times(covariance)
    }
}

def fixesPerBoat = 500
var rawError := 0
var filteredError := 0
repeat (scale) times {
    def filter = tracker
    var boat := noise 10 @ noise 10
    var velocity := noise 2 @ noise 2
    repeat (fixesPerBoat) times {
        velocity := velocity + (noise 0.1 @ noise 0.1)
        boat := boat + velocity * step
        def fix = boat + (noise 3 @ noise 3)
        filter.predict
        filter.correct(fix)
        rawError := rawError + fix.distanceTo(boat)
        filteredError := filteredError + filter.position.distanceTo(boat)
    }
}
print "fixes {scale * fixesPerBoat}"
print "raw error {rawError.asStringDecimals 2}, filtered error {filteredError.asStringDecimals 2}"
