// The work of recursion.libretto, in Grace.
method fibonacci(n) { if (n < 2) then { n } else { fibonacci(n - 1) + fibonacci(n - 2) } }

method halvings(n) { if (n < 2) then { 1 } else { halvings(n ÷ 2) + halvings(n - (n ÷ 2)) } }

method takeuchi(x: Number, y: Number, z: Number) -> Number {
    if (y >= x) then { return z }
    takeuchi(takeuchi(x - 1, y, z), takeuchi(y - 1, z, x), takeuchi(z - 1, x, y))
}

var total := 0
repeat 10 times { total := total + fibonacci(32) + halvings(2000000) + takeuchi(24, 14, 7) }
print(total)
