// Built-in objects that have prefix == also have prefix ≠.
import "date" as date
import "option" as option

def samples = [1, "a", true, [1], 1..2, list [3], set [4], dictionary [1::2], 1@2, 1::2, singleton, Number, Exception,
    { 1 }, primitiveArray.new 1, date.days 1, option.full 5]
print(samples.anySatisfy { each -> (≠each).matches(each) })     // expect: false
print(samples.allSatisfy { each -> (≠each).matches "other" })   // expect: true
