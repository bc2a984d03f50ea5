// Compiles assignments to three-address code, folding constants, sharing subexpressions and dropping dead code.

def scale = 45

method generatorFrom(seed) {
    var state := seed
    return { limit ->
        state := (state * 40692) % 2147483399
        state % limit
    }
}
def random = generatorFrom 1957
def variables = ["width", "height", "x", "y", "total", "rate"]

method randomExpression(depth) {
    if ((depth == 0) || { random.apply 5 == 0 }) then {
        return if (random.apply 3 == 0) then { random.apply(20).asString } else { variables.at(random.apply 6 + 1) }
    }
    def text = "{randomExpression(depth - 1)} {"+-*".at(random.apply 3 + 1)} {randomExpression(depth - 1)}"
    if (random.apply 2 == 0) then { "({text})" } else { text }
}

method tokenize(source) {
    def tokens = list.empty
    var index := 1
    while { index <= source.size } do {
        def start = index
        def character = source.at(index)
        index := index + 1
        if (character.startsWithLetter) then {
            while { source.at(index).startsWithLetter } do { index := index + 1 }
            tokens.add(source.substringFrom(start) to(index - 1))
        } elseif { character.startsWithDigit } then {
            while { source.at(index).startsWithDigit } do { index := index + 1 }
            tokens.add(source.substringFrom(start) to(index - 1).asNumber)
        } elseif { character != " " } then {
            tokens.add(character)
        }
    }
    tokens
}

class instruction(result, operation, first, second) {
    def target is public = result
    def operands is public = [first, second]
    method asString { "{target} = {first} {operation} {second}" }
}

class compilerFor(tokens) {
    def code = list.empty
    def bindings = dictionary.empty
    def computed = dictionary.empty

    method emit(operator, left, right) {
        if (Number.matches(left) && Number.matches(right)) then {
            return match (operator)
                case { "+" -> left + right }
                case { "-" -> left - right }
                case { "*" -> (left * right).abs % 65536 }
        }
        def key = "{left}{operator}{right}"
        computed.at(key) ifAbsent {
            def target = "t{code.size}"
            code.add(instruction(target, operator, left, right))
            computed.at(key) put(target)
            target
        }
    }
    method factor {
        def token = tokens.removeFirst
        if (token != "(") then { return bindings.at(token) ifAbsent { token } }
        def inner = sum
        tokens.removeFirst
        inner
    }
    method product {
        var value := factor
        while { tokens.first == "*" } do { value := emit(tokens.removeFirst, value, factor) }
        value
    }
    method sum {
        var value := product
        while { (tokens.first == "+") || (tokens.first == "-") } do {
            value := emit(tokens.removeFirst, value, product)
        }
        value
    }
    method compile {
        while { tokens.isEmpty.not } do {
            def name = tokens.removeFirst
            tokens.removeFirst
            bindings.at(name) put(sum)
            tokens.removeFirst
        }
        def live = set.withAll(bindings.values)
        def kept = list.empty
        code.reversed.do { each ->
            if (live.contains(each.target)) then {
                live.addAll(each.operands)
                kept.addFirst(each)
            }
        }
        kept
    }
}

var instructions := 0
var checksum := 0
repeat (scale * 50) times {
    var source := ""
    repeat 20 times { source := source ++ "{variables.at(random.apply 6 + 1)} = {randomExpression 4}; " }
    for (compilerFor(tokenize(source)).compile) do { each ->
        instructions := instructions + 1
        for (each.asString) do { character -> checksum := (checksum * 31 + character.ord) % 1000003 }
    }
}
print "instructions {instructions}, checksum {checksum}"
