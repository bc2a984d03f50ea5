import "matrix" as m

def a = m.matrix(2, 3).rows [[1, 2, 3], [4, 5, 6]]

print(a.transpose == m.matrix(3, 2).columns(a.rows))        // expect: true
print(a.times(a.transpose))                                 // expect: matrix [[14, 32], [32, 77]]
print((a + a) * 2 - a / a)                                  // expect: matrix [[3, 7, 11], [15, 19, 23]]
print(a.atRow 3 column 1 ifAbsent { "none" })               // expect: none
print(a.copy.addRow [7, 8, 9] at(1).deleteColumn 2)          // expect: matrix [[7, 9], [1, 3], [4, 6]]
print(a.copy.addColumn [0, 0] at(4).deleteRow 1)             // expect: matrix [[4, 5, 6, 0]]
print(a.copy.replaceRowAt 1 with [0, 0, 0].replaceColumnAt 3 with [8, 9])   // expect: matrix [[0, 0, 8], [4, 5, 9]]
print(a.reshapeWithNumRows 2 numColumns 4 additionalValues [7, 8].column 1) // expect: [1, 5]
try { a.row 3 } catch { e: BoundsError -> print(e.message) }    // expect: row 3 is out of bounds 1..2
a.times(a)                                                  // expect error: cannot multiply matrices of 2 by 4 and 2 by 4
