// Calls: plain, nested and mutual recursion on small integers.
import "harness" as harness

method fibonacci(n) {
    if (n < 2) then { n } else { fibonacci(n - 1) + fibonacci(n - 2) }
}

method takeuchi(x, y, z) {
    if (y >= x) then { return z }
    takeuchi(takeuchi(x - 1, y, z), takeuchi(y - 1, z, x), takeuchi(z - 1, x, y))
}

// Hofstadter's female and male sequences.
method female(n) { if (n == 0) then { 1 } else { n - male(female(n - 1)) } }
method male(n) { if (n == 0) then { 0 } else { n - female(male(n - 1)) } }

method recurse(n) { fibonacci(n) + takeuchi(n - 8, 14, 7) + female(n * 2) }

harness.measure { size -> recurse(size) } full 32 giving 2178357 small 10 giving 75
