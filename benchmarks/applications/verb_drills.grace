// A Spanish tutor: conjugates regular, stem-changing and irregular verbs, sets drills, and works
// out what kind of mistake lies behind each wrong answer.

def scale = 540

var seed := 1492
method upTo(limit) {
    seed := (seed * 69621) % 2147483647
    1 + (seed % limit)
}
method anyOf(choices) { choices.at(upTo(choices.size)) }

def tenses = ["present", "preterite", "imperfect", "future", "subjunctive"]

method endings(text) { text.split " " }
def futureEndings = endings "é ás á emos éis án"
def strongEndings = endings "e iste o imos isteis ieron"
def arEndings = dictionary [
    "present"::endings "o as a amos áis an",
    "preterite"::endings "é aste ó amos asteis aron",
    "imperfect"::endings "aba abas aba ábamos abais aban",
    "subjunctive"::endings "e es e emos éis en"
]
def erEndings = dictionary [
    "present"::endings "o es e emos éis en",
    "preterite"::endings "í iste ió imos isteis ieron",
    "imperfect"::endings "ía ías ía íamos íais ían",
    "subjunctive"::endings "a as a amos áis an"
]
def irEndings = erEndings ++ dictionary ["present"::endings "o es e imos ís en"]

method chop(word) by(count) { word.substringFrom 1 to(word.size - count) }

// Some consonants are written differently before an e, to keep their sound.
trait spelling {
    method join(stem, ending) {
        if ((ending.startsWith "e" || ending.startsWith "é").not) then { return stem ++ ending }
        match (stem.last)
            case { "c" -> chop(stem) by 1 ++ "qu" ++ ending }
            case { "g" -> stem ++ "u" ++ ending }
            case { "z" -> chop(stem) by 1 ++ "c" ++ ending }
            else { stem ++ ending }
    }
}

class regular(name) {
    use spelling
    def infinitive is public = name
    def root = chop(name) by 2
    def table = match (name.substringFrom(name.size - 1))
        case { "ar" -> arEndings }
        case { "er" -> erEndings }
        case { "ir" -> irEndings }

    method stemIn(tense) for(person) { root }
    method futureStem { infinitive }
    method formIn(tense) for(person) {
        if (tense == "future") then { return futureStem ++ futureEndings.at(person) }
        join(stemIn(tense) for(person), table.at(tense).at(person))
    }
}

class changing(name) from(vowel) to(diphthong) {
    inherit regular(name)
    method stemIn(tense) for(person) is override {
        def stressed = (person != 4) && (person != 5)
        if (stressed && ((tense == "present") || (tense == "subjunctive"))) then {
            def place = root.lastIndexOf(vowel)
            root.substringFrom 1 to(place - 1) ++ diphthong ++ root.substringFrom(place + 1)
        } else {
            root
        }
    }
}

class strong(name) first(yoStem) past(pastStem) future(shortStem) {
    inherit regular(name) alias weakFormIn(tense) for(person) = formIn(tense) for(person)
    method futureStem is override { shortStem }
    method stemIn(tense) for(person) is override {
        def likeYo = (tense == "subjunctive") || ((tense == "present") && (person == 1))
        if (likeYo) then { yoStem } else { root }
    }
    method formIn(tense) for(person) is override {
        if (tense == "preterite") then {
            pastStem ++ strongEndings.at(person)
        } else {
            weakFormIn(tense) for(person)
        }
    }
}

def verbs = list.empty
def plainVerbs = "hablar cantar buscar llegar cruzar tocar pagar comer beber vender vivir subir"
for (plainVerbs.split " ") do { each -> verbs.add(regular(each)) }
for ("pensar cerrar empezar negar perder entender".split " ") do { each ->
    verbs.add(changing(each) from "e" to "ie")
}
for ("contar almorzar colgar volver mover".split " ") do { each ->
    verbs.add(changing(each) from "o" to "ue")
}
for (["", "com", "pro", "su"]) do { p ->
    verbs.add(strong "{p}poner" first "{p}pong" past "{p}pus" future "{p}pondr")
}

def plainVowels = dictionary ["á"::"a", "é"::"e", "í"::"i", "ó"::"o"]
method unaccented(word) {
    word.fold { text, c -> text ++ plainVowels.at(c) ifAbsent { c } } startingWith ""
}

method attempt(verb, tense, person) {
    match (upTo 10)
        case { 1 -> unaccented(verb.formIn(tense) for(person)) }
        case { 2 -> regular(verb.infinitive).formIn(tense) for(person) }
        case { 3 -> verb.formIn(tense) for(upTo 6) }
        case { 4 -> verb.formIn(anyOf(tenses)) for(person) }
        case { 5 -> " {verb.formIn(tense) for(person).capitalized} " }
        case { 6 -> (verb.formIn(tense) for(person)).replace "v" with "b" }
        else { verb.formIn(tense) for(person) }
}

method diagnose(typed, verb, tense, person) {
    def answer = typed.trim.asLower
    def wanted = verb.formIn(tense) for(person)
    if (answer == wanted) then { return "correct" }
    if (unaccented(answer) == unaccented(wanted)) then { return "accent" }
    def naive = regular(verb.infinitive).formIn(tense) for(person)
    if (answer == naive) then { return "too regular" }
    for (tenses) do { otherTense ->
        for (1..6) do { otherPerson ->
            if (answer == (verb.formIn(otherTense) for(otherPerson))) then {
                return if (otherTense == tense) then { "wrong person" } else { "wrong tense" }
            }
        }
    }
    "spelling"
}

def verdicts = dictionary.empty
def stumbles = dictionary.empty
method count(key) in(tally) { tally.at(key) put(tally.at(key) ifAbsent { 0 } + 1) }

repeat (scale * 1000) times {
    def asked = anyOf(verbs)
    def when = anyOf(tenses)
    def who = upTo 6
    def verdict = diagnose(attempt(asked, when, who), asked, when, who)
    count(verdict) in(verdicts)
    if (verdict != "correct") then { count(asked.formIn(when) for(who)) in(stumbles) }
}
for (verdicts.keys.sorted) do { kind -> print "{kind}: {verdicts.at(kind)}" }
def hardest = stumbles.bindings.sortedBy { a, b ->
    if (a.value == b.value) then { a.key.compare(b.key) } else { b.value - a.value }
}
for (1..3) do { rank -> print "{hardest.at(rank).key} missed {hardest.at(rank).value} times" }
