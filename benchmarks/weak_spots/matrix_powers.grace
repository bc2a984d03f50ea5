// Finds remainders of distant Fibonacci numbers by squaring 2-by-2 matrices, each a new primitive array of four slots.

def scale = 200

method matrix(a, b, c, d) {
    def cells = primitiveArray.new 4
    cells.at 0 put(a)
    cells.at 1 put(b)
    cells.at 2 put(c)
    cells.at 3 put(d)
    cells
}

method product(p, q, modulus) {
    matrix((p.at 0 * q.at 0 + p.at 1 * q.at 2) % modulus, (p.at 0 * q.at 1 + p.at 1 * q.at 3) % modulus,
        (p.at 2 * q.at 0 + p.at 3 * q.at 2) % modulus, (p.at 2 * q.at 1 + p.at 3 * q.at 3) % modulus)
}

method fibonacci(index) modulo(modulus) {
    var result := matrix(1, 0, 0, 1)
    var power := matrix(1, 1, 1, 0)
    var left := index
    while { left > 0 } do {
        if (left.isOdd) then { result := product(result, power, modulus) }
        power := product(power, power, modulus)
        left := left ÷ 2
    }
    result.at 1
}

var multiples := 0
var sum := 0
for (1..(scale * 3000)) do { n ->
    def remainder = fibonacci(1000000 + n) modulo((n % 9973) + 2)
    if (remainder == 0) then { multiples := multiples + 1 }
    sum := sum + remainder
}
print "{multiples} exact multiples, remainders sum to {sum}"
