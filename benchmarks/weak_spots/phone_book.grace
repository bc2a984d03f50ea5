// Sorts the names of telephone directories, and looks up callers in them by binary search.

def scale = 25
def stems = ["Ash", "Black", "Brad", "Green", "Hart", "Mar", "Nor", "Stan", "West", "Whit", "Win"]
def middles = ["", "ing", "en", "er", "ling", "el", "ers"]
def tails = ["bury", "by", "field", "ford", "ham", "ley", "ton", "well", "wood", "worth"]
def forenames = ["Alan", "Alice", "Ann", "Anna", "John", "Joan", "Mark", "Martha", "Mary", "Peter", "Ruth", "Tom"]
var seed := 1878

method oneOf(parts) {
    seed := (seed * 40692) % 2147483399
    parts.at((seed % parts.size) + 1)
}

method someName { "{oneOf(stems)}{oneOf(middles)}{oneOf(tails)}, {oneOf(forenames)} {oneOf "ABCDEFGH"}." }

// The number of entries that come before the name.
method placeOf(name) in(book) {
    var low := 0
    var high := book.size
    while { low < high } do {
        def middle = (low + high) ÷ 2
        if (book.at(middle + 1) < name) then { low := middle + 1 } else { high := middle }
    }
    low
}

var listed := 0
var centre := ""
repeat (scale) times {
    def book = (1..10000).map { _ -> someName } >> list
    book.sort
    centre := book.at 5000
    repeat 5000 times {
        def caller = someName
        def place = placeOf(caller) in(book)
        if ((place < book.size) && { book.at(place + 1) == caller }) then { listed := listed + 1 }
    }
}
print "{listed} callers were listed; the last book opens at {centre}"
