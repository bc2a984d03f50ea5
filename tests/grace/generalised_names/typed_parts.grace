// An annotation applies to each argument of a variable part.
method add(first: Number) *(and(more: Number) ?times(factor: Number)) { more.size }
print(add 1 and 2 times 3 and 4)  // expect: 2
add 1 and 2 times "three"         // expect error: argument 'factor'
