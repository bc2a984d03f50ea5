// A list can be inherited from, however it is made.
class stack {
    inherit list.empty
    var pushes is readable := 0
    method top { last }
    method put(item) {
        pushes := pushes + 1
        add(item)
    }
}
def numbers = stack
for (1..4) do { n -> numbers.put(n * n) }
print "{numbers} {numbers.top} {numbers.pushes}"  // expect: list [1, 4, 9, 16] 16 4
print(numbers.reverse.pushes)  // expect: 4
print(List.matches(numbers) && (numbers == [16, 9, 4, 1]))  // expect: true

class letters {
    inherit list ["b", "a"]
    method asString { sort.fold { text, each -> text ++ each } startingWith "" }
}
class single {
    inherit list.with 7
}
print "{letters} {single.first}"  // expect: ab 7
