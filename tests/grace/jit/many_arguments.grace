// More arguments than there are registers go on the native stack, where the collector must still find its way.
method rotate(depth, a, b, c, d, e, f, g, h, i, j, k) {
    if (depth == 0) then { return [a, b, c, d, e, f, g, h, i, j, k] }
    def held = [depth]
    def result = rotate(depth - 1, b, c, d, e, f, g, h, i, j, k, [a.first + 1])
    if ((held.first ≠ depth) || (a.size ≠ k.size)) then { print "damaged" }
    result
}

var last
for (1..300) do { n -> last := rotate(13, [n], [2], [3], [4], [5], [6], [7], [8], [9], [10], [0.5]) }
print(last)     // expect: [[4], [5], [6], [7], [8], [9], [10], [11], [1.5], [302], [4]]
