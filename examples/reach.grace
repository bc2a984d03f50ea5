class point(x', y') {
    def x is public = x'
    def y is public = y'
    method +(other) { point(x + other.x, y + other.y) }
}
method reach(p) {
    if ((p + p).x > 500) then { p.x } else { p.y }
}
for (1..500) do { n -> reach(point(n, 250)) }
print(reach(point(2000000000, 1)))   // expect: 2000000000
