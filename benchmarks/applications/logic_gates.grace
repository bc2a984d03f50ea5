// Builds a 12-bit multiplier from logic gates with delays, and simulates it event by event to
// check its products and to measure its settling time and its glitches.

def scale = 16

var seed := 1938
method below(limit) {
    seed := (seed * 1103515 + 12345) % 2147483648
    (seed ÷ 1024) % limit
}

// A ring of lists of actions, one for each coming tick.
def agenda = object {
    def slots = (1..8).map { _ -> list.empty } >> list
    var waiting := 0
    var now is readable := 0
    var performed is readable := 0

    method after(delay) do(action) {
        slots.at(((now + delay) % slots.size) + 1).add(action)
        waiting := waiting + 1
    }

    method settle {
        while { waiting > 0 } do {
            now := now + 1
            def due = slots.at((now % slots.size) + 1)
            due.do { action -> action.apply }
            waiting := waiting - due.size
            performed := performed + due.size
            due.clear
        }
    }
}

trait observable {
    method observers is required
    method attach(observer) { observers.add(observer) }
    method notify is confidential { observers.do { observer -> observer.inputChanged } }
}

class wire {
    use observable
    def observers is public = list.empty
    var isHigh is readable := false
    method drive(level) {
        if (level != isHigh) then {
            isHigh := level
            notify
        }
    }
}

var gateCount := 0

class gateOn(inputs) {
    def output is public = wire
    method delay is abstract
    method level is abstract
    method inputChanged {
        def next = level
        agenda.after(delay) do { output.drive(next) }
    }
    inputs.do { input -> input.attach(self) }
    gateCount := gateCount + 1
    inputChanged
}

class andGate(a, b) {
    inherit gateOn [a, b]
    method delay is override { 2 }
    method level is override { a.isHigh && b.isHigh }
}

class nandGate(a, b) {
    inherit andGate(a, b) alias bothHigh = level
    method delay is override { 1 }
    method level is override { bothHigh.not }
}

class xorGate(a, b) {
    inherit gateOn [a, b]
    method delay is override { 3 }
    method level is override { a.isHigh != b.isHigh }
}

class probeOn(watched) {
    var changes is readable := 0
    method inputChanged { changes := changes + 1 }
    watched.attach(self)
}

class fullAdder(a, b, carryIn) {
    def partial = xorGate(a, b).output
    def sum is public = xorGate(partial, carryIn).output
    def carry is public = nandGate(nandGate(a, b).output, nandGate(partial, carryIn).output).output
}

// The least significant wire comes first.
class busOf(lines) {
    def wires is public = lines
    method value {
        wires.reversed.fold { total, each ->
            total * 2 + (if (each.isHigh) then { 1 } else { 0 })
        } startingWith 0
    }
    method drive(number) {
        wires.keysAndValuesDo { place, each -> each.drive(number.bitShiftRight(place - 1).isOdd) }
    }
}

method multiplier(left, right) {
    def ground = wire
    def product = list.empty
    var running := left.wires.map { _ -> ground } >> list
    for (right.wires) do { bit ->
        def sums = list.empty
        var carry := ground
        for (left.wires) and (running) do { factor, earlier ->
            def adder = fullAdder(andGate(factor, bit).output, earlier, carry)
            sums.add(adder.sum)
            carry := adder.carry
        }
        product.add(sums.removeFirst)
        running := sums.add(carry)
    }
    busOf(product.addAll(running))
}

def width = 12
def x = busOf((1..width).map { _ -> wire } >> list)
def y = busOf((1..width).map { _ -> wire } >> list)
def result = multiplier(x, y)
agenda.settle
def probes = result.wires.map { each -> probeOn(each) } >> list

var correct := 0
var slowest := 0
repeat (scale * 20) times {
    def a = below(2 ^ width)
    def b = below(2 ^ width)
    def start = agenda.now
    x.drive(a)
    y.drive(b)
    agenda.settle
    if (result.value == (a * b)) then { correct := correct + 1 }
    slowest := max(slowest, agenda.now - start)
}
print "gates {gateCount}, correct products {correct} of {scale * 20}"
print "events {agenda.performed}, ticks {agenda.now}, slowest product {slowest}"
print "changes of output {probes.fold { total, probe -> total + probe.changes } startingWith 0}"
