// A JSON library: documents are built, written, parsed again and queried. Some are damaged on purpose.
import "harness" as harness

def ParseError = Exception.refine "ParseError"

// ---- Values

trait jsonValue {
    method writeOn(out) is required
    method childrenDo(_) { }
    method weight { 1 }
    method field(_) { jsonNull }
    method asNumber { 0 }

    method depth {
        var deepest := 0
        childrenDo { child -> deepest := max(deepest, child.depth) }
        deepest + 1
    }

    method totalWeight {
        var total := weight
        childrenDo { child -> total := total + child.totalWeight }
        total
    }
}

class jsonNull {
    use jsonValue
    method writeOn(out) { out.add "null" }
}

class jsonBoolean(truth) {
    use jsonValue
    method writeOn(out) { out.add(if (truth) then { "true" } else { "false" }) }
    method weight { if (truth) then { 3 } else { 2 } }
}

class jsonNumber(number) {
    use jsonValue
    method writeOn(out) { out.add(number.asString) }
    method weight { (number.abs * 4).floor }
    method asNumber { number }
}

class jsonString(text) {
    use jsonValue
    method writeOn(out) { out.addQuoted(text) }
    method weight { text.size }
}

class jsonArray {
    use jsonValue
    def elements = list.empty

    method add(element) {
        elements.add(element)
        self
    }

    method childrenDo(action) { elements.do(action) }

    method writeOn(out) {
        out.open "["
        elements.do { each -> each.writeOn(out) } separatedBy { out.separate }
        out.close "]"
    }
}

// Keeps its members in the order in which they were added.
class jsonObject {
    use jsonValue
    def names = list.empty
    def members = dictionary.empty

    method at(name) put(member) {
        if (members.containsKey(name).not) then { names.add(name) }
        members.at(name) put(member)
        self
    }

    method field(name) { members.at(name) ifAbsent { jsonNull } }
    method childrenDo(action) { names.do { name -> action.apply(members.at(name)) } }

    method writeOn(out) {
        out.open "\{"
        names.do { name ->
            out.addQuoted(name)
            out.add ": "
            members.at(name).writeOn(out)
        } separatedBy { out.separate }
        out.close "\}"
    }
}

// ---- Writing

class writer {
    var contents is readable := ""
    var level := 0

    method add(piece) { contents := contents ++ piece }

    method open(bracket) {
        add(bracket)
        level := level + 1
        newLine
    }

    method separate {
        add ","
        newLine
    }

    method close(bracket) {
        level := level - 1
        newLine
        add(bracket)
    }

    method addQuoted(text) {
        add "\""
        text.do { character -> add(escaped(character)) }
        add "\""
    }

    method escaped(character) is confidential {
        match (character)
            case { "\"" -> "\\\"" }
            case { "\\" -> "\\\\" }
            case { "\n" -> "\\n" }
            case { "\t" -> "\\t" }
            else { character }
    }

    method newLine is confidential { add("\n" ++ (" " * level)) }
}

// ---- Parsing

class parserOn(source) {
    var position := 0
    var current := ""
    advance

    method document {
        def result = value
        skipSpace
        if (current != "") then { fail "the end of the text" }
        result
    }

    method value is confidential {
        skipSpace
        if (current == "\{") then {
            members
        } elseif { current == "[" } then {
            elements
        } elseif { current == "\"" } then {
            jsonString(quoted)
        } elseif { current == "t" } then {
            word "true" meaning(jsonBoolean(true))
        } elseif { current == "f" } then {
            word "false" meaning(jsonBoolean(false))
        } elseif { current == "n" } then {
            word "null" meaning(jsonNull)
        } else {
            numeral
        }
    }

    method members is confidential {
        def result = jsonObject
        itemsUpTo "\}" do {
            skipSpace
            def name = quoted
            skipSpace
            expect ":"
            result.at(name) put(value)
        }
        result
    }

    method elements is confidential {
        def result = jsonArray
        itemsUpTo "]" do { result.add(value) }
        result
    }

    method itemsUpTo(closer) do(readItem) is confidential {
        advance
        skipSpace
        if (accept(closer)) then { return }
        do {
            readItem.apply
            skipSpace
        } while { accept "," }
        expect(closer)
    }

    method quoted is confidential {
        expect "\""
        var text := ""
        var start := position
        while { current != "\"" } do {
            if (current == "") then { fail "a closing quote" }
            if (current == "\\") then {
                text := text ++ source.substringFrom(start) to(position - 1)
                advance
                text := text ++ unescaped
                start := position + 1
            }
            advance
        }
        text := text ++ source.substringFrom(start) to(position - 1)
        advance
        text
    }

    method unescaped is confidential {
        match (current)
            case { "n" -> "\n" }
            case { "t" -> "\t" }
            case { _: ("\"" | "\\" | "/") -> current }
            else { fail "an escape" }
    }

    method numeral is confidential {
        def sign = if (accept "-") then { -1 } else { 1 }
        var magnitude := digits
        if (accept ".") then {
            def start = position
            def fraction = digits
            var scale := 1
            repeat (position - start) times { scale := scale * 10 }
            magnitude := magnitude + fraction / scale
        }
        jsonNumber(sign * magnitude)
    }

    method digits is confidential {
        if (isAtDigit.not) then { fail "a digit" }
        var total := 0
        while { isAtDigit } do {
            total := total * 10 + current.ord - "0".ord
            advance
        }
        total
    }

    method word(spelling) meaning(result) is confidential {
        spelling.do { letter -> expect(letter) }
        result
    }

    method isAtDigit is confidential { (current >= "0") && { current <= "9" } }

    method skipSpace is confidential {
        while { (current == " ") || { current == "\n" } || { current == "\t" } } do { advance }
    }

    method accept(character) is confidential {
        if (current != character) then { return false }
        advance
        true
    }

    method expect(character) is confidential {
        if (accept(character).not) then { fail(character) }
    }

    method advance is confidential {
        position := position + 1
        current := if (position <= source.size) then { source.at(position) } else { "" }
    }

    method fail(expected) is confidential {
        ParseError.raise "expected {expected} at {position}" with(position)
    }
}

// ---- Documents

def products = ["lamp", "garden hose", "12\" record", "tea\tset", "back\\slash", "notebook", "two\nlines"]
def cities = ["Wellington", "Portland", "Claremont", "Delft"]

method orderLineFrom(random) {
    def line = jsonObject
    line.at "product" put(jsonString(random.pick(products)))
    line.at "quantity" put(jsonNumber(1 + random.below 9))
    line.at "price" put(jsonNumber(random.below 4000 / 4))
    line.at "gift" put(jsonBoolean(random.below 5 == 0))
}

method orderNumbered(serial) from(random) {
    def lines = jsonArray
    repeat (1 + random.below 4) times { lines.add(orderLineFrom(random)) }
    def place = jsonArray.add(jsonNumber(random.below 180 - 90)).add(jsonNumber(random.below 360 - 180))
    def address = jsonObject
    address.at "city" put(jsonString(random.pick(cities)))
    address.at "location" put(place)
    def order = jsonObject
    order.at "id" put(jsonString "order-{serial}")
    order.at "address" put(address)
    order.at "lines" put(lines)
    order.at "notes" put(if (serial.isEven) then { jsonNull } else { jsonArray })
}

method revenueOf(orders) {
    var revenue := 0
    orders.childrenDo { order ->
        order.field "lines".childrenDo { line ->
            revenue := revenue + line.field "price".asNumber * line.field "quantity".asNumber
        }
    }
    revenue.floor
}

method errorPositionIn(text) {
    try {
        parserOn(text).document
        0
    } catch { problem: ParseError -> problem.data }
}

method exchange(batches) {
    def random = harness.randomSeeded 31
    var checksum := 0
    for (1..batches) do { batch ->
        def orders = jsonArray
        for (1..5) do { n -> orders.add(orderNumbered(batch * 5 + n) from(random)) }
        def out = writer
        orders.writeOn(out)
        def text = out.contents
        def parsed = parserOn(text).document
        checksum := harness.mix(checksum, text.size + parsed.depth + parsed.totalWeight + revenueOf(parsed))
        if ((batch % 10) == 1) then {
            checksum := harness.mix(checksum, errorPositionIn(text.replace "false" with "fals"))
        }
    }
    checksum
}

harness.measure { size -> exchange(size) } full 250 giving 351885 small 1 giving 493943
