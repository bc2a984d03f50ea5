// Division by a constant becomes multiplication only if the reciprocal is exact.
def tiny = 2 ^ -1022
def least = tiny / (2 ^ 52)
def huge = 2 ^ 1023
method byConstants(x) { [x / 2, x / -4, x / 0.125, x / 3, x / 10, x / tiny, x / least, x / huge, x / 0, x / infinity] }
def divisors = list [2, -4, 0.125, 3, 10, tiny, least, huge, 0, infinity]
method areSame(a, b) { if (a.isNaN) then { b.isNaN } else { (a == b) && ((1 / a) == (1 / b)) } }

var wrong := 0
repeat 40 times {
    [0, -0, 1, 5, -7, 0.3, -2147483648, least, least * 3, tiny, huge, infinity, 0 / 0].do { x ->
        for (byConstants(x)) and(divisors) do { quotient, divisor ->
            if (areSame(quotient, x / divisor).not) then { wrong := wrong + 1 }
        }
    }
}
print(wrong)                                    // expect: 0
print((byConstants 5).fourth.asDebugString)     // expect: 1.6666666666666667
print((byConstants 3).fifth.asDebugString)      // expect: 0.3
print(1 / (byConstants 0).second)               // expect: -infinity
print((byConstants(least * 3)).first / least)   // expect: 2
print((byConstants(least)).at 7)                // expect: 1
