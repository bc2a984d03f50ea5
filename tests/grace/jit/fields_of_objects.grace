// A field goes from one layout to several, and then to values that are not addresses.
class named(text) { method asString { text } }
class slot(first) { var item is public := first }
method textAfterStoring(last) in(it) among(usual) {
    var text := ""
    for (1..900) do { n ->
        it.item := if (n < 900) then { usual.at((n % usual.size) + 1) } else { last }
        text := it.item.asString
    }
    text
}
def it = slot(named "first")
print(textAfterStoring "text" in(it) among [named "a"])           // expect: text
print(textAfterStoring [1] in(it) among [named "a", "b"])         // expect: [1]
print(textAfterStoring(true) in(it) among [named "a", "b"])       // expect: true
print(textAfterStoring 7 in(it) among [named "a", "b"])           // expect: 7

// A field of Booleans is given a new object, which the collector must see.
class switch { var state is public := false }
def lamp = switch
for (1..1000) do { n -> lamp.state := if (n < 990) then { n.isEven } else { list [n] } }
repeat 100 times { list.withSize 1000 filledWith "filler" }
print(lamp.state)  // expect: list [1000]

// An heir's field is apart from its parent's, though the same method stores both.
class base {
    var value is public := 1
    method double { value := value + value }
}
class heir { inherit base }
def plain = base
def special = heir
special.value := 1 @ 2
repeat 900 times {
    plain.value := 1
    plain.double
}
special.double
print [plain.value, special.value.x, special.value.y]  // expect: [2, 2, 4]
