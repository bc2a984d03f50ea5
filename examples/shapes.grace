// Work for `gracejit explore`: it counts how many shapes cover each point of a grid.

class circle(centre, radius) {
    method contains(point) { point.distanceTo(centre) < radius }
}

class box(corner, size) {
    method contains(point) {
        def offset = point - corner
        (offset.x ≥ 0) && (offset.x < size) && (offset.y ≥ 0) && (offset.y < size)
    }
}

def shapes = list.empty
for (1..40) do { n ->
    def place = ((n * 37) % 100) @ ((n * 61) % 100)
    shapes.add(if (n.isEven) then { circle(place, 6) } else { box(place, 9) })
}

method depthAt(point) {
    var depth := 0
    shapes.do { each -> if (each.contains(point)) then { depth := depth + 1 } }
    depth
}

method survey(step) {
    def counts = dictionary.empty
    for (0..999) do { row ->
        for (0..399) do { column ->
            def label = "depth {depthAt((column * step) @ (row * step))}"
            counts.at(label) put(counts.at(label) ifAbsent { 0 } + 1)
        }
    }
    counts
}

print(survey(1).size)     // expect: 2
print(survey(0.1).size)   // expect: 2
