// Reads chemical formulas such as Ca(OH)2.6H2O from a stockroom's labels, rejects the mistyped
// ones with exceptions, and groups the rest by their formula in Hill order.

def scale = 130

def FormulaError = Exception.refine "FormulaError"
def UnknownElement = FormulaError.refine "UnknownElement"
def Unbalanced = FormulaError.refine "Unbalanced"
def StrayCharacter = FormulaError.refine "StrayCharacter"

var seed := 1869
method below(limit) {
    seed := (seed * 39373) % 2147483647
    seed % limit
}
method oneOf(choices) { choices.at(below(choices.size) + 1) }

// In milligrams a mole.
def atomicMasses = dictionary [
    "H"::1008, "C"::12011, "N"::14007, "O"::15999, "F"::18998, "Na"::22990, "Mg"::24305,
    "Al"::26982, "P"::30974, "S"::32060, "Cl"::35450, "K"::39098, "Ca"::40078, "Fe"::55845,
    "Cu"::63546, "Zn"::65380, "Br"::79904
]
def metals = ["Na", "K", "Mg", "Ca", "Al", "Fe", "Cu", "Zn"]
def radicals = ["OH", "SO4", "NO3", "PO4", "CO3", "CN", "NH3", "CH3COO", "Cl", "Br", "F"]

method subscript {
    def count = 1 + below 4
    if (count == 1) then { "" } else { count.asString }
}

method salt { "{oneOf(metals)}{subscript}({oneOf(radicals)}){subscript}" }

method label {
    def formula = match (below 4)
        case { 0 -> salt }
        case { 1 -> "{salt}.{2 + below 9}H2O" }
        case { 2 -> "{oneOf(metals)}{subscript}[{salt}]{subscript}" }
        case { 3 -> "CH3(CH2){2 + below 16}{oneOf(radicals)}" }
    if (below 25 > 0) then { return formula }
    def slip = 1 + below(formula.size)
    formula.substringFrom 1 to(slip - 1) ++ oneOf "Xq)( " ++ formula.substringFrom(slip + 1)
}

method add(atoms) times(factor) into(total) {
    atoms.keysAndValuesDo { symbol, count ->
        total.at(symbol) put(total.at(symbol) ifAbsent { 0 } + count * factor)
    }
}

class readerOf(text) {
    var position := 1

    method peek { if (position > text.size) then { "" } else { text.at(position) } }

    method take {
        position := position + 1
        text.at(position - 1)
    }

    method multiplier {
        var digits := ""
        while { peek.startsWithDigit } do { digits := digits ++ take }
        if (digits.isEmpty) then { 1 } else { digits.asNumber }
    }

    method element {
        if (peek.startsWithLetter.not) then {
            StrayCharacter.raise "'{peek}' in {text}" with(position)
        }
        var symbol := take
        while { (peek >= "a") && (peek <= "z") } do { symbol := symbol ++ take }
        if (atomicMasses.containsKey(symbol).not) then {
            UnknownElement.raise "{symbol} in {text}" with(position)
        }
        dictionary.with(symbol::1)
    }

    method groupClosedBy(closer) {
        take
        def atoms = terms
        if (peek != closer) then { Unbalanced.raise "{text} lacks a {closer}" with(position) }
        take
        atoms
    }

    method terms {
        def atoms = dictionary.empty
        while { true } do {
            def unit = match (peek)
                case { "" | ")" | "]" | "." -> return atoms }
                case { "(" -> groupClosedBy ")" }
                case { "[" -> groupClosedBy "]" }
                else { element }
            add(unit) times(multiplier) into(atoms)
        }
    }

    method compound {
        def atoms = terms
        while { peek == "." } do {
            take
            def factor = multiplier
            add(terms) times(factor) into(atoms)
        }
        if (peek != "") then { Unbalanced.raise "{text} has a spare {peek}" with(position) }
        atoms
    }
}

method hillFormula(atoms) {
    def symbols = list.withAll(atoms.keys).sort
    if (atoms.containsKey "C") then {
        for (["H", "C"]) do { leader ->
            if (atoms.containsKey(leader)) then { symbols.remove(leader).addFirst(leader) }
        }
    }
    symbols.fold { written, symbol ->
        def count = atoms.at(symbol)
        if (count == 1) then { written ++ symbol } else { "{written}{symbol}{count}" }
    } startingWith ""
}

method molarMass(atoms) {
    var mass := 0
    atoms.keysAndValuesDo { symbol, count -> mass := mass + atomicMasses.at(symbol) * count }
    mass
}

def spellings = dictionary.empty
def rejected = dictionary.empty
var totalMass := 0
var columnsRead := 0
repeat (scale * 1000) times {
    def written = label
    try {
        def atoms = readerOf(written).compound
        totalMass := totalMass + molarMass(atoms)
        def hill = hillFormula(atoms)
        if (spellings.containsKey(hill).not) then { spellings.at(hill) put(set.empty) }
        spellings.at(hill).add(written)
    } catch { problem: FormulaError ->
        def kind = problem.exception.name
        rejected.at(kind) put(rejected.at(kind) ifAbsent { 0 } + 1)
        columnsRead := columnsRead + problem.data
    }
}
def richest = spellings.bindings.fold { best, each ->
    if (each.value.size > best.value.size) then { each } else { best }
} startingWith(spellings.bindings.first)
print "compounds {spellings.size}, a mole of each label {(totalMass / 1000).asStringDecimals 3} g"
print "{richest.key} is written in {richest.value.size} ways"
rejected.keys.sorted.do { kind -> print "{kind} {rejected.at(kind)}" }
print "columns read before errors {columnsRead}"
