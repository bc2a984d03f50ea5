// Merges the reference lists of many papers. It reads citations typed in two styles, recognises
// the same work despite capitals and slips of the finger, and writes one sorted bibliography.

def scale = 82

var seed := 1665
method roll(sides) {
    seed := (seed * 69621) % 2147483647
    1 + (seed % sides)
}
method pick(choices) { choices.at(roll(choices.size)) }

def stems = "Ander Berg Carl Dahl Eriks Fred Gustav Hol Ivar Jans Karls Lind Mal Nor Ol".split " "
def endings = ["son", "sen", "man", "berg", "gren", "quist"]
def topics = ("growth decay migration salmon lichen glacier sediment pollen northern coastal " ++
    "seasonal rapid survey model evidence patterns lakes forests winter nitrogen").split " "
def smallWords = set ["of", "in", "the", "and", "on"]
def links = ["of", "in", "and", "on the"]
def journals = ["Polar Research", "Boreal Ecology Letters", "Journal of Field Studies"]

method join(parts) with(separator) {
    var text := ""
    parts.do { each -> text := text ++ each } separatedBy { text := text ++ separator }
    text
}

class author(family) initial(letter) {
    def surname is public = family
    def initial is public = letter
}

class workBy(people) in(published) titled(heading) journal(periodical) {
    def authors is public = people
    def year is public = published
    def title is public = heading
    def journal is public = periodical
    var citations is public := 1
}

method randomWork {
    def people = (1..roll 3).map { _ ->
        author(pick(stems) ++ pick(endings)) initial(pick "ABEGHJKLMS")
    } >> list
    def phrases = (0..roll 2).map { _ -> "{pick(topics)} {pick(topics)}" } >> list
    def title = join(phrases) with " {pick(links)} "
    workBy(people) in(1990 + roll 20) titled(title) journal(pick(journals))
}

method headline(title) {
    def words = title.split " ".map { word ->
        if (smallWords.contains(word)) then { word } else { word.capitalized }
    }
    join(words) with " "
}

method cite(work) {
    var title := work.title
    if (roll 8 == 1) then {
        def slip = roll(title.size)
        title := title.substringFrom 1 to(slip - 1) ++ title.substringFrom(slip + 1)
    }
    if (roll 2 == 1) then {
        def names = join(work.authors.map { a -> "{a.surname.asUpper}, {a.initial}." }) with "; "
        "{names} ({work.year}). {title}. {work.journal}."
    } else {
        def names = join(work.authors.map { a -> "{a.initial}. {a.surname}" }) with " and "
        "{names}, \"{headline(title)}\", {work.journal}, {work.year}"
    }
}

method readAuthorDate(line) {
    def bracket = line.indexOf "("
    def people = line.substringFrom 1 to(bracket - 1).split ";".map { each ->
        def parts = each.split ","
        author(parts.first.trim.asLower.capitalized) initial(parts.second.trim.first)
    } >> list
    def rest = line.substringFrom(bracket + 8).split "."
    workBy(people) in(line.substringFrom(bracket + 1) size 4.asNumber)
        titled(rest.first.trim) journal(rest.second.trim)
}

method readQuoted(line) {
    def opening = line.indexOf "\""
    def closing = line.lastIndexOf "\""
    def people = line.substringFrom 1 to(opening - 3).split " and ".map { each ->
        author(each.substringFrom 4) initial(each.first)
    } >> list
    def rest = line.substringFrom(closing + 2).split ","
    workBy(people) in(rest.second.trim.asNumber)
        titled(line.substringFrom(opening + 1) to(closing - 1).asLower) journal(rest.first.trim)
}

method trigramsOf(title) {
    def letters = title.filter { c -> c.startsWithLetter }
    (1..(letters.size - 2)).map { i -> letters.substringFrom(i) size 3 } >> set
}

method resembles(one, other) {
    if (one == other) then { return true }
    def these = trigramsOf(one)
    def those = trigramsOf(other)
    (2 * (these ** those).size) > (0.75 * (these.size + those.size))
}

method merge(lines) {
    def shelves = dictionary.empty
    def merged = list.empty
    for (lines) do { line ->
        def work = if (line.contains "\"") then { readQuoted(line) } else { readAuthorDate(line) }
        def key = "{work.authors.first.surname} {work.year}"
        def shelf = shelves.at(key) ifAbsent { list.empty }
        def known = shelf.find { each -> resembles(each.title, work.title) } ifNone {
            shelves.at(key) put(shelf.add(work))
            merged.add(work)
            work.citations := 0
            work
        }
        known.citations := known.citations + 1
    }
    merged
}

method entryFor(work) {
    def lead = work.authors.first.surname
    def names = match (work.authors.size)
        case { 1 -> lead }
        case { 2 -> "{lead} & {work.authors.second.surname}" }
        else { "{lead} et al." }
    def words = work.journal.split " ".filter { word -> smallWords.contains(word).not }
    def journal = join(words.map { word -> word.substringFrom 1 size 4 }) with ". "
    "{names} {work.year}: {headline(work.title)}. {journal}. [{work.citations}]"
}

var entries := 0
var letterCount := 0
var mostCited := 0
var firstEntry := ""
repeat (scale) times {
    def works = (1..300).map { _ -> randomWork } >> list
    def merged = merge((1..1000).map { _ -> cite(works.at(roll(roll 300))) } >> list)
    def page = (merged.map { each -> entryFor(each) } >> list).sort
    entries := entries + page.size
    letterCount := letterCount + (join(page) with "\n").size
    mostCited := merged.fold { most, each -> max(most, each.citations) } startingWith(mostCited)
    firstEntry := page.first
}
print "{1000 * scale} citations of {entries} works"
print "{letterCount} characters of bibliography"
print "most cited {mostCited} times"
print(firstEntry)
