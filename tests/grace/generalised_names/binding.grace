// Each enclosing repetition, option or choice adds one level of sequence.
method order(table) +(dish(name) *with(extra)) ?(cash(note) | card(number)) {
    print "{table} {name} {extra} {note} {number}"
}
order 1 dish "soup"                                   // expect: 1 [soup] [[]] [] []
order 2 dish "pie" with "peas" dish "tea" card 42     // expect: 2 [pie, tea] [[peas], []] [[]] [[42]]

method between(first, *middle, last) ?quietly() { print "{first} {middle} {last}" }
between(1, 2)                  // expect: 1 [] 2
between(1, 2, 3, 4) quietly()  // expect: 1 [2, 3] 4
