// A matrix's factories as those of a collection, and a number on the left of an operator.
import "matrix" as m

def row = [2, 4] >> m.matrix(1, 2)
print [m.empty.size, m.with 5, m.matrix(1, 2).withAll [2, 4] == row]  // expect: [0, matrix [[5]], true]
print [1 + row, 1 - row, 8 / row]  // expect: [matrix [[3, 5]], matrix [[-1, -3]], matrix [[4, 2]]]
