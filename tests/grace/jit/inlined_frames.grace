// A guard fails three inlined frames deep. Each frame keeps its own values, and no effect happens twice.
var effects := 0
method inner(x) {
    effects := effects + 1
    x + 1
}
method middle(x) by(block) {
    def point = 3 @ 4
    effects := effects + 1
    block.apply(x) * point.x + point.y
}
method outermost(x, n) {
    def half = n / 2
    def isLate = n > 1000
    var local := n
    def result = middle(x) by { y ->
        local := local + 1
        inner(y)
    }
    [result, half, isLate, local]
}

for (1..2000) do { n -> outermost(n, n) }
print(outermost(0.5, 2001))         // expect: [8.5, 1000.5, true, 2002]
print(outermost(2147483647, 1))     // expect: [6442450948, 0.5, false, 2]
print(effects)                      // expect: 4004
