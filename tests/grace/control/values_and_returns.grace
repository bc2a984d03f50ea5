method sign(n) { if (n < 0) then { "-" } elseif { n == 0 } then { "0" } else { "+" } }
print "{sign(-1)}{sign 0}{sign 1}"  // expect: -0+
print(if (false) then { 1 })        // expect: done
print(while { false } do { })       // expect: done

method firstPair(total) {
    for (3.downTo 1) do { a -> (1..3).do { b -> if ((a + b) == total) then { return [a, b] } } }
    "none"
}
print "{firstPair 3} {firstPair 9}"  // expect: [2, 1] none

var turns := 0
repeat 2.5 times { turns := turns + 1 }
do { turns := turns + 10 } while { false }
print(turns)  // expect: 13
