// Splits SQL scripts into tokens, each time matching the front of the text and trimming what is left.

import "regularExpression" as re

def scale = 220
def rules = [
    "keyword"::re.fromString ‹^(?:select|from|where|and|or)\b›,
    "name"::re.fromString ‹^[a-z_]\w*›,
    "number"::re.fromString ‹^\d+(?:\.\d+)?›,
    "text"::re.fromString ‹^'[^']*'›,
    "symbol"::re.fromString ‹^(?:<=|>=|[=<>,;*])›
]

method scriptFor(branch) {
    var script := ""
    for (1..600) do { n ->
        script := script ++ "select title, price * {n % 9}.5 from shelf_{branch}\n"
        script := script ++ "  where year >= {1400 + n} and author = 'Author {n * branch}';\n"
    }
    script
}

method firstTokenOf(source) {
    for (rules) do { rule ->
        def lexeme = rule.value.firstMatchingString(source) ifNone { "" }
        if (!lexeme.isEmpty) then { return rule.key :: lexeme }
    }
    Exception.raise "no token begins with {source.first}"
}

def counts = dictionary.empty
var characters := 0
for (1..scale) do { branch ->
    var rest := scriptFor(branch).trim
    while { !rest.isEmpty } do {
        def token = firstTokenOf(rest)
        counts.at(token.key) put(counts.at(token.key) ifAbsent { 0 } + 1)
        characters := characters + token.value.size
        rest := rest.substringFrom(token.value.size + 1).trim
    }
}
counts.keysAndValuesDo { kind, count -> print "{kind}: {count}" }
print "{characters} characters in tokens"
