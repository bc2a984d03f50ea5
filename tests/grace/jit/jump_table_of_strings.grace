// A chain of tests of one string becomes a jump on its first seven characters and its length.
method keyword(word) {
    match(word) case { "do" -> 8 } case { "of" -> 9 }
        case { "a" -> 1 } case { "if" -> 2 } case { "é" -> 3 } case { "inherit" -> 4 }
        case { "inherits" -> 5 } case { "inherited" -> 6 } case { "inheritance of properties" -> 7 } else { 0 }
}
method operator(c) {
    if (c == "+") then { 1 } elseif { c == "-" } then { 2 } elseif { c == "*" } then { 3 }
        elseif { c == "/" } then { 4 } elseif { c == "**" } then { 5 } elseif { c == "ÿ" } then { 6 } else { 0 }
}
method answersOf(classify) for(subjects) {
    var text := ""
    repeat 60 times { text := subjects.fold { sofar, each -> sofar ++ classify.apply(each) } startingWith "" }
    text
}

def words = ["a", "if", "é", "inherit", "inherits", "inherited", "inheritance of properties", "do", "of", "", "λ"]
print(answersOf { w -> keyword(w) } for(words))  // expect: 12345678900
def nearly = ["i", "if ", "if\u0000", "inheri", "inheritz", "inheritee", "inheritance of propertiez", "inheritance"]
print(answersOf { w -> keyword(w) } for(nearly))  // expect: 00000000

// The same words, cut from wide text and from a rope.
def padding = "λ" * 600
def cut = words.map { w -> (padding ++ w ++ padding).substringFrom 601 size(w.size) } >> list
print(answersOf { w -> keyword(w) } for(cut))  // expect: 12345678900
print(answersOf { w -> keyword(w) } for [padding, padding ++ padding, 1, true, ["a"], "if"])  // expect: 000002

print(answersOf { c -> operator(c) } for ["+", "-", "*", "/", "**", "ÿ", "x"])     // expect: 1234560
print(answersOf { c -> operator(c) } for ["", "++", "+\u0000", "ī", "𝔸", "***"])  // expect: 000000
