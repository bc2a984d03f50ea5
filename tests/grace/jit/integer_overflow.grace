// Code that has seen only small integers gives the same answers as doubles when they overflow.
method sum(a, b) { a + b }
method difference(a, b) { a - b }
method product(a, b) { a * b }
method negation(a) { -a }
method magnitude(a) { a.abs }
method quotient(a, b) { a ÷ b }
method residue(a, b) { (a * b + 1) % 1000003 }
method unsigned(a) { a.bitShiftRightUnsigned 0 }

for (1..2000) do { n ->
    sum(n, 1) + difference(n, 1) + product(n, 2) + negation(n) + magnitude(n)
    quotient(n, 3) + residue(n, 3) + unsigned(n)
}
print(sum(2147483647, 1))               // expect: 2147483648
print(difference(-2147483648, 1))       // expect: -2147483649
print(product(65536, 65536))            // expect: 4294967296
print(negation(-2147483648))            // expect: 2147483648
print(magnitude(-2147483648))           // expect: 2147483648
print(quotient(-2147483648, -1))        // expect: 2147483648
print(residue(2147483647, 4000000))     // expect: 273547
print(unsigned(-1))                     // expect: 4294967295

// A running loop crosses the edge, in its total and in its counter.
var total := 2147483647 - 3000
for (1..5000) do { _ -> total := total + 1 }
print(total)                            // expect: 2147485647
var last := 0
for (2147480000..2147483650) do { n -> last := n }
print(last)                             // expect: 2147483650
