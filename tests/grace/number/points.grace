// Points and bindings are values: they compare by their parts.
def p = 3 @ 4
print([p.x, p.y, p.length, p.distanceTo(0 @ 8), p.dot(2 @ 1), p ⋅ p])  // expect: [3, 4, 5, 5, 10, 25]
print([p + (1 @ 1), p - (1 @ 1), -p, p * 2, 2 * p, p / 2, p.norm])
// expect: [(4@5), (2@3), (-3@-4), (6@8), (6@8), (1.5@2), (0.6@0.8)]
print([p == (3 @ 4), p == (4 @ 3), p == 3, p.hash == (3 @ 4).hash])  // expect: [true, false, false, true]
def pair = binding.key "a" value 1
print([pair, pair.key, pair.value, pair.asDebugString])  // expect: [a::1, a, 1, "a"::1]
print([pair == ("a" :: 1), pair == ("a" :: 2), pair == "a", pair.hash == ("a" :: 1).hash])
// expect: [true, false, false, true]
print(12 / (3 @ 4))  // expect: (4@3)
