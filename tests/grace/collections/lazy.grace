// `map` and `filter` compute only what is asked of them.
import "collections" as collections

var calls := 0
def squares = (1..1000000).map { n ->
    calls := calls + 1
    n * n
}
print([squares.size, squares.filter { n -> n > 10 }.first, calls])  // expect: [1000000, 16, 4]
def odds = (1..6).filter { n -> n.isOdd }
try { odds.size } catch { e -> print(e.exception) }  // expect: SizeUnknown
print([odds.sizeIfUnknown { -1 }, odds.isEmpty, odds == [1, 3, 5], [1, 3] == odds])  // expect: [-1, false, true, false]
print(odds ++ odds.map { n -> -n })  // expect: [1, 3, 5, -1, -3, -5]
for (odds ++ [7]) and (odds.map { n -> n * 2 }) do { a, b -> print "{a} {b}" }
// expect: 1 2
// expect: 3 6
// expect: 5 10
var text := ""
odds.do { n -> text := text ++ n } separatedBy { text := text ++ "+" }
print(text)  // expect: 1+3+5

class countdown(start) {
    use collections.enumerable
    class iterator {
        var left := start
        method hasNext { left > 0 }
        method next {
            left := left - 1
            left + 1
        }
    }
}
print([countdown 3, countdown(3).sorted, Enumerable.matches(countdown 3)])  // expect: [[3, 2, 1], list [1, 2, 3], true]
