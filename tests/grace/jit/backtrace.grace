// A backtrace names every activation, with its line, whether or not it was inlined.
method innermost(n) {
    if ((n % 10) == 0) then { UserException.raise "failed" }
    1 + n
}
method through(block) { block.apply }
method outermost(n) {
    through {
        innermost(n)
    }
}

def traces = set.empty
for (1..5000) do { n ->
    try { outermost(n) } catch { problem -> traces.add(problem.backtrace) }
}
print(traces.size)  // expect: 1
for (traces.first) do { line -> print(line) }
// expect: module at line 15 of backtrace
// expect: block in module at line 15 of backtrace
// expect: outermost(_) at line 8 of backtrace
// expect: through(_) at line 6 of backtrace
// expect: block in outermost(_) at line 9 of backtrace
// expect: innermost(_) at line 3 of backtrace
