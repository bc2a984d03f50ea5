// A chain of tests of one number becomes a jump through a table.
method dense(n) {
    match(n) case { 0 -> "a" } case { 1 -> "b" } case { 2 -> "c" } case { 4 -> "d" } case { 5 -> "e" }
        case { 6 | 7 -> "f" } else { "-" }
}
method sparse(n) {
    if (n == -2147483648) then { "a" } elseif { n == -1000 } then { "b" } elseif { n == 0 } then { "c" }
        elseif { n == 65536 } then { "d" } elseif { n == 0 } then { "never" } elseif { n == 1000000 } then { "e" }
        elseif { n == 2147483647 } then { "f" } else { "-" }
}
method strict(n) {
    try {
        match(n) case { 1 -> "a" } case { 2 -> "b" } case { 3 -> "c" } case { 4 -> "d" } case { 5 | 6 -> "e" }
            case { 6 | 7 -> "f" }
    } catch { _: MatchError -> "!" }
}
method answersOf(classify) for(subjects) {
    var text := ""
    repeat 60 times { text := subjects.fold { sofar, each -> sofar ++ classify.apply(each) } startingWith "" }
    text
}

print(answersOf { n -> dense(n) } for(-1..8))  // expect: -abc-deff-
print(answersOf { n -> dense(n) } for [-2147483648, 2147483647, 256, 1025])  // expect: ----
print(answersOf { n -> dense(n) } for [-0, 0.5 * 4, 1.5, 4294967297, 0 / 0, infinity])  // expect: ac----
print(answersOf { n -> dense(n) } for ["1", true, done, 5])  // expect: ---e

print(answersOf { n -> sparse(n) } for [-2147483648, -1000, 0, 65536, 1000000, 2147483647, 1])  // expect: abcdef-
print(answersOf { n -> sparse(n) } for [-2147483647, -999, -1, 65535, 131072, 2147483646])      // expect: ------
print(answersOf { n -> sparse(n) } for [2147483648, -0, 65536.5, 4295032832])                   // expect: -c--

print(answersOf { n -> strict(n) } for [1, 2, 3, 4, 5, 7])  // expect: abcdef
print(answersOf { n -> strict(n) } for(0..8))               // expect: !abcde!f!
