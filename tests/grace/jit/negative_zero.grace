// Negative zero prints as 0, and shows itself as a divisor. No small integer can hold it.
method product(a, b) { 1 / (a * b) }
method negation(a) { 1 / -a }
method ratio(a, b) { 1 / (a / b) }
method ceiling(a) { 1 / a.ceiling }
method third(a) { 1 / (a / 3).floor }
method remainder(a) { 1 / (a % 4) }
method scaledDown(a) { 1 / ((a * -70000) / 1000).floor }

for (1..2000) do { n ->
    product(n, 2) + negation(n) + ratio(2 * n, 2) + ceiling(n + 0.5) + third(n) + remainder(n)
    scaledDown(n + 40000)
}
print(product(0, -3))       // expect: -infinity
print(product(0, 3))        // expect: infinity
print(negation 0)           // expect: -infinity
print(ratio(0, -2))         // expect: -infinity

// Rounding and remainders never give it.
print(ceiling(-0.5))        // expect: infinity
print(third(-0))            // expect: infinity
print(remainder(-8))        // expect: infinity
print(scaledDown 0)         // expect: infinity
