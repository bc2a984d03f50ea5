// Reads the amounts that are written out in words on cheques, by matching each word against 32 keywords.

def scale = 180
def units = ("one two three four five six seven eight nine ten " ++
    "eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen").split " "
def tens = "twenty thirty forty fifty sixty seventy eighty ninety".split " "

method spell(n) {
    if (n ≥ 1000000) then { return "{spell(n ÷ 1000000)}million {spell(n % 1000000)}" }
    if (n ≥ 1000) then { return "{spell(n ÷ 1000)}thousand {spell(n % 1000)}" }
    if ((n ≥ 100) && ((n % 100) == 0)) then { return "{spell(n ÷ 100)}hundred " }
    if (n ≥ 100) then { return "{spell(n ÷ 100)}hundred and {spell(n % 100)}" }
    if (n ≥ 20) then { return "{tens.at((n ÷ 10) - 1)} {spell(n % 10)}" }
    if (n > 0) then { "{units.at(n)} " } else { "" }
}

method amountOf(words) {
    var amount := 0
    var group := 0
    for (words) do { word ->
        match (word)
            case { "one" -> group := group + 1 }
            case { "two" -> group := group + 2 }
            case { "three" -> group := group + 3 }
            case { "four" -> group := group + 4 }
            case { "five" -> group := group + 5 }
            case { "six" -> group := group + 6 }
            case { "seven" -> group := group + 7 }
            case { "eight" -> group := group + 8 }
            case { "nine" -> group := group + 9 }
            case { "ten" -> group := group + 10 }
            case { "eleven" -> group := group + 11 }
            case { "twelve" -> group := group + 12 }
            case { "thirteen" -> group := group + 13 }
            case { "fourteen" -> group := group + 14 }
            case { "fifteen" -> group := group + 15 }
            case { "sixteen" -> group := group + 16 }
            case { "seventeen" -> group := group + 17 }
            case { "eighteen" -> group := group + 18 }
            case { "nineteen" -> group := group + 19 }
            case { "twenty" -> group := group + 20 }
            case { "thirty" -> group := group + 30 }
            case { "forty" -> group := group + 40 }
            case { "fifty" -> group := group + 50 }
            case { "sixty" -> group := group + 60 }
            case { "seventy" -> group := group + 70 }
            case { "eighty" -> group := group + 80 }
            case { "ninety" -> group := group + 90 }
            case { "hundred" -> group := group * 100 }
            case { "thousand" -> amount := amount + group * 1000; group := 0 }
            case { "million" -> amount := amount + group * 1000000; group := 0 }
            case { "and" -> done }
            case { "only" -> return amount + group }
    }
    Exception.raise "the amount must end with only"
}

def cheques = (1..2000).map { n -> "{spell((n * n * 7919) % 99999989)}only".split " " } >> list
var total := 0
repeat (scale * 2) times {
    for (cheques) do { words -> total := total + amountOf(words) }
}
print "{cheques.size} cheques, {total} in all"
