// A guard fails in the body, in the handler and in the finally block. Each block still runs exactly once.
def Trouble = Exception.refine "Trouble"
var cleanUps := 0

method work(a, b, c) leaving(way) {
    try {
        def doubled = a * 2
        if (way == 1) then { return doubled }
        if (way > 1) then { Trouble.raise "failed" with(doubled) }
        doubled + 1
    } catch { problem: Trouble ->
        if (way == 3) then { problem.reraise }
        problem.data + b
    } finally {
        cleanUps := cleanUps + 1
        c - 1
    }
}

for (1..1500) do { n -> work(n, n, n) leaving(n % 3) }
print(work(0.25, 1, 1) leaving 0)   // expect: 1.5
print(work(4, 1, 0.5) leaving 1)    // expect: 8
print(work(4, 0.5, 1) leaving 2)    // expect: 8.5
try { work(5, 1, 1) leaving 3 } catch { problem -> print(problem.data) }           // expect: 10
try { work(5, 1, done) leaving 1 } catch { problem -> print(problem.exception) }   // expect: NoSuchMethod
print(cleanUps)                     // expect: 1505
