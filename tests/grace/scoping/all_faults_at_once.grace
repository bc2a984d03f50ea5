def limit = 1
method twice(limit) { }  // expect rejected: shadows the constant
limit := 2               // expect rejected: cannot assign to 'limit'
print(limti)             // expect rejected: did you mean 'limit'?
