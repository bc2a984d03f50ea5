// A set or dictionary that is made with elements can be a parent.
class stock(pairs) {
    inherit dictionary(pairs)
    def fallback = 0
    method countOf(key) { self.at(key) ifAbsent { fallback } }
}
def shed = stock ["rake"::2, "hoe"::1, "rake"::3]
print [shed.countOf "rake", shed.countOf "axe", shed.size]  // expect: [3, 0, 2]

// The heir's methods do not run while its parent is filled.
def counted = object {
    inherit set.withAll(1..40) alias basicAdd(_) = add(_)
    var additions is public := 0
    method add(element) {
        additions := additions + 1
        basicAdd(element)
    }
}
print [counted.add 41.size, counted.contains 17, counted.additions]  // expect: [41, true, 1]

print(object { inherit set [1, 1, 2] })             // expect: set [1, 2]
print(object { inherit set.with 1 })                // expect: set [1]
print(object { inherit dictionary.withAll(shed) })  // expect: dictionary [rake::3, hoe::1]
print(object { inherit list [1, 2] })               // expect: list [1, 2]
