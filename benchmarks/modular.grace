// Integer arithmetic with `%` and products past 32 bits: primality tests and greatest common divisors.
import "harness" as harness

method power(base, exponent) modulo(modulus) {
    var result := 1
    var square := base % modulus
    var remaining := exponent
    while { remaining > 0 } do {
        if (remaining.isOdd) then { result := (result * square) % modulus }
        square := (square * square) % modulus
        remaining := (remaining / 2).floor
    }
    result
}

// One round of the Miller-Rabin test on an odd number.
method isProbablePrime(n) toBase(base) {
    var odd := n - 1
    var twos := 0
    while { (odd % 2) == 0 } do {
        odd := odd / 2
        twos := twos + 1
    }
    var x := power(base, odd) modulo(n)
    if (x == 1) then { return true }
    repeat (twos) times {
        if (x == (n - 1)) then { return true }
        x := (x * x) % n
    }
    false
}

method gcd(a, b) { if (b == 0) then { a } else { gcd(b, a % b) } }

method survey(count) {
    var primes := 0
    var divisors := 0
    var state := 1
    for (1..count) do { i ->
        def n = 60000001 + 2 * i
        if (isProbablePrime(n) toBase 2 && { isProbablePrime(n) toBase 7 }) then { primes := primes + 1 }
        state := (state * 48271) % 2147483647
        divisors := divisors + gcd(state, n)
    }
    primes * 1000000 + divisors
}

harness.measure { size -> survey(size) } full 20000 giving 2217109924 small 30 giving 5000046
