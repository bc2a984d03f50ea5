// Dictionaries and sets: word counts, an inverted index, and a cache with number keys and removals.
import "harness" as harness

method vocabularyOf(count) {
    def stems = ["tree", "leaf", "root", "bark", "seed", "twig", "moss"]
    def words = list.empty
    for (1..count) do { n -> words.add "{stems.at((n % 7) + 1)}{n}" }
    words
}

method indexWords(count) from(random) {
    def vocabulary = vocabularyOf((count / 20).ceiling)
    def frequencies = dictionary.empty
    def pages = dictionary.empty
    for (1..count) do { position ->
        def word = random.pick(vocabulary)
        frequencies.at(word) put(frequencies.at(word) ifAbsent { 0 } + 1)
        if (pages.containsKey(word).not) then { pages.at(word) put(set.empty) }
        pages.at(word).add(position % 23)
    }
    var total := 0
    frequencies.keysAndValuesDo { word, frequency ->
        total := total + word.size * frequency * pages.at(word).size
    }
    total
}

method cacheHitsIn(count) from(random) {
    def cache = dictionary.empty
    var hits := 0
    for (1..count) do { time ->
        def address = random.below 5000 * 8
        if (cache.containsKey(address)) then {
            hits := hits + ((time - cache.at(address)) % 7)
            cache.removeKey(address)
        } else {
            cache.at(address) put(time)
        }
    }
    hits + cache.size
}

method tabulate(count) {
    def random = harness.randomSeeded 29
    def indexed = indexWords(count) from(random)
    indexed + cacheHitsIn(count * 2) from(random)
}

harness.measure { size -> tabulate(size) } full 100000 giving 10903496 small 100 giving 7885
