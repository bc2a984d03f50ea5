import "math" as math
import "random" as random

method draws { sequence((1..40).map { _ -> random.integerIn 1 to 3 }) }

random.seed 5
def first = draws
random.seed 5
print(first == draws)                                   // expect: true
print(first == draws)                                   // expect: false
print(sequence(set(first).sorted))                      // expect: [1, 2, 3]
print((random.between 2 and 3).floor)                     // expect: 2
print [math.atan2(1, 1) * 4, math.pow(2, 10), math.sqrt 9]  // expect: [3.141593, 1024, 3]
random.integerIn 3 to 2                                 // expect error: no integer from 3 to 2
