// Graph analysis: searches, shortest paths, components, a spanning forest, triangles, colouring and ranks.
import "harness" as harness

// ---- Graphs

class vertexNumbered(number') {
    use identityEquality
    def number is public = number'
    def outgoing is public = list.empty
    def incoming is public = list.empty

    method successorsDo(action) { outgoing.do { each -> action.apply(each.target) } }
    method predecessorsDo(action) { incoming.do { each -> action.apply(each.source) } }

    method neighboursDo(action) {
        successorsDo(action)
        predecessorsDo(action)
    }
}

class edgeFrom(source') to(target') length(length') {
    def source is public = source'
    def target is public = target'
    def length is public = length'
}

class graphOfOrder(order) {
    def vertices is public = list.withAll((1..order).map { n -> vertexNumbered(n) })
    def edges is public = list.empty

    method connect(i) to(j) length(length) {
        def edge = edgeFrom(vertices.at(i)) to(vertices.at(j)) length(length)
        edge.source.outgoing.add(edge)
        edge.target.incoming.add(edge)
        edges.add(edge)
    }
}

// Most edges join near neighbours, and a few go anywhere.
method smallWorldOfOrder(order) from(random) {
    def result = graphOfOrder(order)
    for (1..order) do { i ->
        repeat (1 + random.below 3) times {
            def hop = if (random.below 6 == 0) then { random.below(order - 1) } else { random.below 5 }
            result.connect(i) to(((i + hop) % order) + 1) length(1 + random.below 50)
        }
    }
    result
}

// A value for each vertex of a graph.
class tableFor(graph) holding(initial) {
    def cells = list.withAll(graph.vertices.map { _ -> initial })

    method at(vertex) { cells.at(vertex.number) }
    method at(vertex) put(value) { cells.at(vertex.number) put(value) }
    method checksum { cells.fold { sum, each -> harness.mix(sum, each.floor) } startingWith 0 }
}

// ---- Supporting structures

class heapOrderedBy(precedes) {
    def items = list.empty

    method isEmpty { items.isEmpty }

    method add(item) {
        items.addLast(item)
        var child := items.size
        while { (child > 1) && { precedes.apply(item, items.at(parentOf(child))) } } do {
            items.at(child) put(items.at(parentOf(child)))
            child := parentOf(child)
        }
        items.at(child) put(item)
    }

    method removeFirst {
        def result = items.first
        def moved = items.removeLast
        if (items.isEmpty.not) then { sink(moved) }
        result
    }

    method parentOf(index) is confidential { (index / 2).floor }

    method sink(item) is confidential {
        var hole := 1
        while { (hole * 2) <= items.size } do {
            var child := hole * 2
            if ((child < items.size) && { precedes.apply(items.at(child + 1), items.at(child)) }) then {
                child := child + 1
            }
            if (precedes.apply(items.at(child), item).not) then { return items.at(hole) put(item) }
            items.at(hole) put(items.at(child))
            hole := child
        }
        items.at(hole) put(item)
    }
}

class partitionOf(count) {
    def parents = list.withAll(1..count)

    method representativeOf(member) {
        var current := member
        while { parents.at(current) != current } do {
            parents.at(current) put(parents.at(parents.at(current)))
            current := parents.at(current)
        }
        current
    }

    // Answers whether the two were apart.
    method unite(a, b) {
        def rootOfA = representativeOf(a)
        def rootOfB = representativeOf(b)
        parents.at(max(rootOfA, rootOfB)) put(min(rootOfA, rootOfB))
        rootOfA != rootOfB
    }
}

// ---- Analyses

def unreached = 999999

class analysisOf(subject) {
    def network = subject
    def origin = subject.vertices.first

    method result is abstract
    method tableOf(value) is confidential { tableFor(network) holding(value) }
}

class hopCounts(graph) {
    inherit analysisOf(graph)

    method result {
        def hops = tableOf(unreached)
        var frontier := list [origin]
        hops.at(origin) put 0
        while { frontier.isEmpty.not } do {
            def beyond = list.empty
            for (frontier) do { vertex ->
                vertex.neighboursDo { next ->
                    if (hops.at(next) == unreached) then {
                        hops.at(next) put(hops.at(vertex) + 1)
                        beyond.add(next)
                    }
                }
            }
            frontier := beyond
        }
        hops.checksum
    }
}

class shortestPaths(graph) {
    inherit analysisOf(graph)

    method result {
        def distances = tableOf(unreached)
        def queue = heapOrderedBy { a, b -> a.key < b.key }
        distances.at(origin) put 0
        queue.add(0::origin)
        while { queue.isEmpty.not } do {
            def nearest = queue.removeFirst
            if (nearest.key == distances.at(nearest.value)) then {
                for (nearest.value.outgoing) do { edge ->
                    def distance = nearest.key + edge.length
                    if (distance < distances.at(edge.target)) then {
                        distances.at(edge.target) put(distance)
                        queue.add(distance::edge.target)
                    }
                }
            }
        }
        distances.checksum
    }
}

// Tarjan's algorithm.
class strongComponents(graph) {
    inherit analysisOf(graph)
    def discovered = tableOf 0
    def component = tableOf 0
    def path = list.empty
    var clock := 0
    var found := 0

    method result {
        network.vertices.do { each ->
            if (discovered.at(each) == 0) then { visit(each) }
        }
        component.checksum
    }

    // Answers the earliest time of discovery of an unfinished vertex that `vertex` reaches.
    method visit(vertex) is confidential {
        clock := clock + 1
        discovered.at(vertex) put(clock)
        path.addLast(vertex)
        var earliest := clock
        vertex.successorsDo { next ->
            if (discovered.at(next) == 0) then {
                earliest := min(earliest, visit(next))
            } elseif { component.at(next) == 0 } then {
                earliest := min(earliest, discovered.at(next))
            }
        }
        if (earliest == discovered.at(vertex)) then { closeComponentAt(vertex) }
        earliest
    }

    method closeComponentAt(root) is confidential {
        found := found + 1
        var member
        do {
            member := path.removeLast
            component.at(member) put(found)
        } while { member != root }
    }
}

// Kruskal's algorithm.
class spanningForest(graph) {
    inherit analysisOf(graph)

    method result {
        def trees = partitionOf(network.vertices.size)
        var total := 0
        for (network.edges.sortedBy { a, b -> a.length - b.length }) do { edge ->
            if (trees.unite(edge.source.number, edge.target.number)) then { total := total + edge.length }
        }
        total
    }
}

class triangles(graph) {
    inherit analysisOf(graph)

    method result {
        def later = list.withAll(network.vertices.map { each -> laterNeighboursOf(each) })
        var count := 0
        for (later) do { candidates ->
            for (candidates) do { middle ->
                for (later.at(middle.number)) do { last ->
                    if (candidates.contains(last)) then { count := count + 1 }
                }
            }
        }
        count
    }

    method laterNeighboursOf(vertex) is confidential {
        def neighbours = set.empty
        vertex.neighboursDo { each ->
            if (each.number > vertex.number) then { neighbours.add(each) }
        }
        neighbours
    }
}

class greedyColouring(graph) {
    inherit analysisOf(graph)
    def colours = tableOf 0

    method result {
        for (network.vertices) do { vertex ->
            var colour := 1
            while { isColour(colour) beside(vertex) } do { colour := colour + 1 }
            colours.at(vertex) put(colour)
        }
        colours.checksum
    }

    method isColour(colour) beside(vertex) is confidential {
        vertex.neighboursDo { each ->
            if (colours.at(each) == colour) then { return true }
        }
        false
    }
}

class pageRanks(graph) {
    inherit analysisOf(graph)

    method result {
        var ranks := tableOf 1000
        repeat 5 times { ranks := spread(ranks) }
        ranks.checksum
    }

    method spread(ranks) is confidential {
        def updated = tableOf 0
        for (network.vertices) do { vertex ->
            var inflow := 0
            vertex.predecessorsDo { each -> inflow := inflow + ranks.at(each) / each.outgoing.size }
            updated.at(vertex) put(150 + 0.85 * inflow)
        }
        updated
    }
}

method study(graph) {
    def analyses = [
        hopCounts(graph),
        shortestPaths(graph),
        strongComponents(graph),
        spanningForest(graph),
        triangles(graph),
        greedyColouring(graph),
        pageRanks(graph)
    ]
    analyses.fold { sum, each -> harness.mix(sum, each.result) } startingWith 0
}

// Studies graphs of at most 1000 vertices each, until there have been `vertexCount` in all.
method survey(vertexCount) {
    def random = harness.randomSeeded 37
    var checksum := 0
    repeat ((vertexCount / 1000).ceiling) times {
        checksum := harness.mix(checksum, study(smallWorldOfOrder(min(vertexCount, 1000)) from(random)))
    }
    checksum
}

harness.measure { size -> survey(size) } full 12000 giving 453399 small 20 giving 487009
