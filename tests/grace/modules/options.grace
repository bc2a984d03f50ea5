import "option" as option

def some = option.full 4
def none = option.empty

print [some.value, none.valueIfEmpty { 0 }]                 // expect: [4, 0]
print [some.isFull, none.isEmpty, option.Option.matches(some)]  // expect: [true, true, true]
print(none.ifEmpty { "no" } ifFull { _ -> "yes" })          // expect: no
print(some.map { n -> n + 1 })                              // expect: option.full(5)
print(some.filter { n -> n > 4 })                           // expect: option.empty
print(list(some ++ none ++ [9]))                            // expect: list [4, 9]
print [some == option.full 4, some == none]                 // expect: [true, false]
none.value                                                  // expect error: ValueError
