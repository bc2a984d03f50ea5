// Turns headlines in several alphabets into unique URL slugs, by the Unicode category of each character.

import "unicode" as unicode

def scale = 55

def dice = object {
    var state := 77
    method roll(sides) {
        state := (state * 1664525 + 1013904223) % 4294967296
        ((state / 65536).floor % sides) + 1
    }
    method choose(options) { options.at(roll(options.size)) }
}

def vocabulary = ["Café", "naïve", "Zürich", "Straße", "Año", "Αθήνα", "Москва", "東京", "news", "Market", "RISES",
    "of", "the", "2024", "€50", "x²", "re\u0301sume\u0301", "🎉", "don't", "C++", "Øresund", "weather", "½"]
def gaps = [" ", " ", " ", ", ", " — ", ": ", "\u00a0", "! "]
def plainSpelling = dictionary ["é"::"e", "ï"::"i", "ü"::"u", "ß"::"ss", "ñ"::"n", "ø"::"o", "€"::"eur", "+"::"p"]
def stopWords = set ["of", "the"]

method headline {
    var text := dice.choose(vocabulary)
    repeat (dice.roll 6) times { text := text ++ dice.choose(gaps) ++ dice.choose(vocabulary) }
    text
}

method wordsIn(title) {
    def words = list.empty
    var word := ""
    title.asLower.do { character ->
        if (plainSpelling.containsKey(character)) then {
            word := word ++ plainSpelling.at(character)
        } elseif { unicode.isLetter(character) || { unicode.category(character) == "Nd" } } then {
            word := word ++ character
        } elseif { unicode.isSeparator(character) || { unicode.inCategory(character, "P") } } then {
            if (word.isEmpty.not) then { words.add(word) }
            word := ""
        }
    }
    if (word.isEmpty.not) then { words.add(word) }
    words
}

class registry {
    def uses = dictionary.empty
    method size { uses.size }
    method slugFor(title) {
        var slug := ""
        wordsIn(title).filter { word -> stopWords.contains(word).not }
            .do { word -> slug := slug ++ word } separatedBy { slug := slug ++ "-" }
        if (slug.isEmpty) then { slug := "untitled" }
        def count = uses.at(slug) ifAbsent { 0 } + 1
        uses.at(slug) put(count)
        if (count == 1) then { slug } else { "{slug}-{count}" }
    }
}

var checksum := 0
var distinct := 0
var latest := ""
repeat (scale) times {
    def site = registry
    repeat 2000 times {
        latest := site.slugFor(headline)
        latest.do { character -> checksum := (checksum * 31 + character.ord) % 1000003 }
    }
    distinct := distinct + site.size
}
print "distinct {distinct}, checksum {checksum}"
print "latest {latest}"
