// String scanning and building: prose is composed, wrapped, run-length coded and searched.
import "harness" as harness

def syllables = ["ba", "loo", "kee", "ra", "miss", "to", "een", "all", "ox", "di", "zz", "un"]

method proseOf(wordCount) {
    def random = harness.randomSeeded 17
    var prose := ""
    repeat (wordCount) times {
        repeat (1 + random.below 3) times { prose := prose ++ random.pick(syllables) }
        prose := prose ++ (if (random.below 9 == 0) then { ". " } else { " " })
    }
    prose
}

method wrap(text) at(width) {
    def lines = list.empty
    var line := ""
    for (text.split " ") do { word ->
        if ((line.size + word.size) >= width) then {
            lines.add(line)
            line := word
        } else {
            line := if (line.isEmpty) then { word } else { "{line} {word}" }
        }
    }
    lines.add(line)
}

method runLengthCoded(text) {
    var coded := ""
    var start := 1
    while { start <= text.size } do {
        def character = text.at(start)
        var stop := start + 1
        while { (stop <= text.size) && { text.at(stop) == character } } do { stop := stop + 1 }
        coded := coded ++ (if ((stop - start) > 1) then { "{stop - start}{character}" } else { character })
        start := stop
    }
    coded
}

method occurrencesOf(sought) in(text) {
    var count := 0
    var index := text.indexOf(sought)
    while { index > 0 } do {
        count := count + 1
        index := text.indexOf(sought) startingAt(index + 1)
    }
    count
}

method edit(wordCount) {
    def prose = proseOf(wordCount)
    var checksum := occurrencesOf "ee" in(prose)
    for (wrap(prose) at 60) do { line ->
        def heading = line.substringFrom 1 to 5
        def coded = heading.asUpper ++ runLengthCoded(line.replace "miss" with "hit")
        coded.do { character -> checksum := harness.mix(checksum, character.ord) }
    }
    checksum
}

harness.measure { size -> edit(size) } full 50000 giving 766699 small 30 giving 482630
