// Parses the pages of a wiki into headings, lists, tables and paragraphs, renders them as HTML,
// and reports the links to pages that nobody has written.

def scale = 270

var seed := 1995
method below(limit) {
    seed := (seed * 1664525 + 1013904223) % 4294967296
    (seed ÷ 256) % limit
}

def vocabulary = ("the a of and in river castle bridge mill abbey harbour market king was built " ++
    "near old north stone trade wool after fire <1400 R&D road tower parish").split " "

method word { vocabulary.at(below(vocabulary.size) + 1) }
method title { "{word.capitalized} {word} {word}" }

method join(pieces) with(separator) {
    var joined := ""
    pieces.do { piece -> joined := joined ++ piece } separatedBy { joined := joined ++ separator }
    joined
}

method phrase(length) {
    def words = (1..length).map { _ ->
        match (below 16)
            case { 0 -> "*{word} {word}*" }
            case { 1 -> "_{word} *{word}*_" }
            case { 2 -> "[{title}]" }
            else { word }
    }
    join(words) with " "
}

method draftPage {
    def lines = list.empty
    repeat 12 times {
        match (below 6)
            case { 0 -> lines.add "{"=" * (1 + below 3)} {title}" }
            case { 1 -> repeat (2 + below 4) times { lines.add "- {phrase 4}" } }
            case { 2 -> repeat 3 times { lines.add "| {phrase 1} | {below 2000} | {phrase 2}" } }
            else { repeat (1 + below 4) times { lines.add(phrase 10) } }
        lines.add ""
    }
    join(lines) with "\n"
}

type Heading = interface { level; caption }
type Bullets = interface { items }
type Table = interface { rows }
type Paragraph = interface { prose }

class heading(text) at(depth) {
    def level is public = depth
    def caption is public = text
}
class bullets(texts) { def items is public = texts }
class table(cells) { def rows is public = cells }
class paragraph(text) { def prose is public = text }

method parseSection(text) {
    def lines = text.trim.split "\n"
    match (text.first)
        case { "=" ->
            def gap = text.indexOf " "
            heading(text.substringFrom(gap + 1).trim) at(gap - 1)
        }
        case { "-" -> bullets(lines.map { line -> line.substringFrom 3 } >> list) }
        case { "|" ->
            table(lines.map { line ->
                line.substringFrom 2.split "|".map { cell -> cell.trim } >> list
            } >> list)
        }
        else { paragraph(join(lines) with " ") }
}

method escape(text) { text.replace "&" with "&amp;".replace "<" with "&lt;" }
method anchor(text) { escape(text.asLower.replace " " with "-") }
method wrap(content) in(tag) { "<{tag}>{content}</{tag}>" }

def inbound = dictionary.empty

method linkTo(target) {
    inbound.at(target) put(inbound.at(target) ifAbsent { 0 } + 1)
    "<a href=\"/{anchor(target)}\">{escape(target)}</a>"
}

method inline(text) {
    var html := ""
    var index := 1
    while { index <= text.size } do {
        def character = text.at(index)
        def upTo = { closer ->
            def start = index + 1
            index := text.indexOf(closer) startingAt(start)
            text.substringFrom(start) to(index - 1)
        }
        def piece = match (character)
            case { "*" -> wrap(inline(upTo.apply "*")) in "strong" }
            case { "_" -> wrap(inline(upTo.apply "_")) in "em" }
            case { "[" -> linkTo(upTo.apply "]") }
            case { "&" | "<" -> escape(character) }
            else { character }
        html := html ++ piece
        index := index + 1
    }
    html
}

method wrapEach(texts) in(tag) { join(texts.map { text -> wrap(inline(text)) in(tag) }) with "" }

method render(section) {
    match (section)
        case { it: Heading ->
            "<h{it.level} id=\"{anchor(it.caption)}\">{escape(it.caption)}</h{it.level}>"
        }
        case { it: Bullets -> wrap(wrapEach(it.items) in "li") in "ul" }
        case { it: Table ->
            def rows = it.rows.map { row -> wrap(wrapEach(row) in "td") in "tr" }
            wrap(join(rows) with "\n") in "table"
        }
        case { it: Paragraph -> wrap(inline(it.prose)) in "p" }
}

def written = set.empty
var sourceSize := 0
var htmlSize := 0
var checksum := 0
repeat (scale * 20) times {
    written.add(title)
    def source = draftPage
    def sections = source.split "\n\n".map { text -> parseSection(text) }
    def html = join(sections.map { section -> render(section) }) with "\n"
    sourceSize := sourceSize + source.size
    htmlSize := htmlSize + html.size
    checksum := (checksum * 31 + html.at(1 + below(html.size)).ord) % 1000003
}
def wanted = list.withAll(inbound.keys.filter { target -> !written.contains(target) })
wanted.sortBy { a, b -> inbound.at(b) - inbound.at(a) }
print "titles {written.size}, source {sourceSize}, HTML {htmlSize}, checksum {checksum}"
print "linked to {inbound.size}, wanted {wanted.size}"
for (1..min(3, wanted.size)) do { rank -> print "{wanted.at(rank)} {inbound.at(wanted.at(rank))}" }
