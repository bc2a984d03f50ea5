// An option has the methods of a sequence.
import "option" as option

def one = option.full 7
print [one.at 1, one.last, one.indices, one.reversed, one.indexOf 7]  // expect: [7, 7, [1], [7], 1]
print [Sequence.matches(one), one == [7], one.at 2 ifAbsent { "none" }]  // expect: [true, true, none]
option.empty.at 1  // expect error: BoundsError
