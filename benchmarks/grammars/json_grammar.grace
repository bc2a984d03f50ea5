// Parses 5 MB of JSON with an executable grammar. Its twin does the same with combinators.js.
import "grammars" as grammars
import "../harness" as harness

class jsonGrammar {
    inherit grammars.executableGrammar

    def value is public = string | number | members | elements | constant
    def members = tokenFromChar "\{" ~ member.starSeparatedBy(comma) ~ tokenFromChar "\}"
    def member = string ~ tokenFromChar ":" ~ value
    def elements = tokenFromChar "[" ~ value.starSeparatedBy(comma) ~ tokenFromChar "]"
    def comma = tokenFromChar ","
    def constant = tokenFromSymbol "true" | tokenFromSymbol "false" | tokenFromSymbol "null"
    def string = tokenFor(char "\"" ~ (charNotIn "\"\\".plus | escape).star.text ~ char "\"")
    def escape = char "\\" ~ anyChar
    def number = tokenFor((char "-".opt ~ digit.plus ~ fraction.opt ~ exponent.opt).text)
    def fraction = char "." ~ digit.plus
    def exponent = charIn "eE" ~ charIn "+-".opt ~ digit.plus
}

// Builds sequences for arrays, and sequences of bindings for objects.
class jsonReader {
    inherit jsonGrammar
        alias plainMembers = members
        alias plainMember = member
        alias plainElements = elements
        alias plainConstant = constant
        alias plainString = string
        alias plainNumber = number

    method members { plainMembers.wrapper { _, pairs, _ -> pairs } }
    method member { plainMember.wrapper { key, _, item -> key::item } }
    method elements { plainElements.wrapper { _, items, _ -> items } }
    method constant { plainConstant.wrapper { token -> token.value } }
    method string { plainString.wrapper { token -> token.value.second } }
    method number { plainNumber.wrapper { token -> token.value.asNumber } }
}

method record(random) {
    def name = random.pick ["ash", "birch", "cedar \\\"old\\\"", "downy oak", "elm"]
    def flag = random.pick ["true", "false", "null"]
    def place = "\{\"x\": {random.below 1000}.5, \"y\": -{random.below 1000}e2\}"
    def rings = "[{random.below 100}, {random.below 100}, {random.below 100}]"
    "  \{\"id\": {random.below 60000}, \"name\": \"{name}\", \"felled\": {flag}, \"at\": {place}, \"rings\": {rings}\}"
}

once method documentOf(size) {
    def random = harness.randomSeeded 7
    var text := "[\n" ++ record(random)
    while { text.size < size } do { text := text ++ ",\n" ++ record(random) }
    text ++ "\n]\n"
}

def reader = jsonReader.value

method checksumOf(records) {
    records.fold { sum, fields ->
        harness.mix(sum, fields.first.value + fields.second.value.size + fields.fifth.value.last)
    } startingWith 0
}

harness.measure { size -> checksumOf(reader.parse(documentOf(size))) }
    full 5000000 giving 878690 small 300 giving 530631
