// A `once` method remembers its result however it returns, but not a failure.
var runs := 0
class source {
    once method early { runs := runs + 1; [7].do { each -> return each }; 0 }
    once method sum(a, b) { runs := runs + 1; return a + b }
    once method flaky { runs := runs + 1; if (runs < 5) then { Exception.raise "not yet" }; runs }
}
def s = source
print "{s.early} {s.early} {runs}"                        // expect: 7 7 1
print "{s.sum(1, 2)} {s.sum(1, 2)} {s.sum(2, 1)} {runs}"  // expect: 3 3 3 3
try { s.flaky } catch { e -> print(e.message) }           // expect: not yet
print "{s.flaky} {s.flaky}"                               // expect: 5 5
print "{source.early} {runs}"                             // expect: 7 6
