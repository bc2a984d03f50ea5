// A plain matrix works on its cells directly, and must agree with an heir, which is asked for each.
import "matrix" as m

method plain(height, width) { m.matrix(height, width).values((1..(height * width)).map { n -> n / 7 }) }
method heirOf(original) { object { inherit m.matrix(original.numRows, original.numColumns).values(original) } }

def agreeing = (0..9).allSatisfy { width ->
    (0..2).allSatisfy { depth ->
        plain(5, depth).times(plain(depth, width)) == heirOf(plain(5, depth)).times(plain(depth, width))
    }
}
print(agreeing)                                         // expect: true

def identity = object {
    inherit m.matrix(2, 2).zeros
    method atRow(r) column(c) is override { if (r == c) then { 1 } else { 0 } }
}
def small = m.matrix(2, 2).values [1, 2, 3, 4]
print [small.times(identity), small + identity, identity.row 2]
// expect: [matrix [[1, 2], [3, 4]], matrix [[2, 2], [3, 5]], [0, 1]]

// Cells need not be numbers.
print(m.matrix(4, 4).value(1 @ 2).times(m.matrix(4, 4).value 1).first)  // expect: (4@8)

// An iteration goes on over the old values when rows come and go.
def values = small.iterator
small.addRow [5, 6] at 3.addRow [7, 8] at 2.deleteRow 1.addColumn [0, 0, 0] at 2
print [values.next, values.next, small]                 // expect: [1, 2, matrix [[7, 0, 8], [3, 0, 4], [5, 0, 6]]]
small.do { each -> small.addRow [each, 0, 0] at(small.numRows + 1) }
print(small.numRows)                                    // expect: 12
small.addRow [1] at 1                                   // expect error: expected 3 values in each of the rows, but found 1
