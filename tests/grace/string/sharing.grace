// Strings that share a buffer grow at either end and are sliced, and none may see another change.
var both := "0123456789" * 4
def snapshots = list.empty
for (1..300) do { n ->
    both := if (n.isEven) then { both ++ "b" } else { "a" ++ both }
    if ((n % 100) == 0) then { snapshots.add(both) }
}
def second = snapshots.second
def rivals = [second ++ "x", second ++ "y", "x" ++ second, "y" ++ second, "({second})", "[{second}]"]
print(snapshots.map { each -> each.size } >> list)  // expect: list [140, 240, 340]
print(second == (("a" * 100) ++ ("0123456789" * 4) ++ ("b" * 100)))  // expect: true
print(rivals.fold { ends, each -> ends ++ each.first ++ each.at(each.size) } startingWith "")  // expect: axayxbyb()[]

var rest := ("é" * 50) ++ "→" ++ ("abcdefgh" * 10)
var arrows := 0
while { rest.size > 8 } do {
    if (rest.contains "→") then { arrows := arrows + 1 }
    if (rest.size == 80) then { print(rest == ("abcdefgh" * 10)) }  // expect: true
    if (rest.size == 72) then { print(rest.hash == ("abcdefgh" * 9).hash) }  // expect: true
    rest := rest.substringFrom 2
}
print "{arrows} {rest == "abcdefgh"} {rest ++ "→"}"  // expect: 51 true abcdefgh→
