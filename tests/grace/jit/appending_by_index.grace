// `at(_)put(_)` one past the end appends, also once that is the usual case.
def squares = list.empty
for (1..6) do { n -> (squares.at(n) put(n * n)).at 1 put(n) }
print(squares)  // expect: list [6, 4, 9, 16, 25, 36]
