// A seed fixes the numbers for good, in compiled code too.
import "random" as random

random.seed 42
var total := 0
repeat 5000 times { total := total + random.integerIn 0 to 999999 }
print(total)    // expect: 2457442519
