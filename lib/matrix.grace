// Two-dimensional matrices. As a collection, a matrix has its values row by row.

import "collections" as collections

def MatrixDimensionsError: ExceptionKind is public = ProgrammingError.refine "MatrixDimensionsError"

type MatrixFactory⟦T⟧ = interface {
    zeros -> Matrix⟦Number⟧
    value(element: T) -> Matrix⟦T⟧
    values(elements: Collection⟦T⟧) -> Matrix⟦T⟧
    rows(lines: Collection⟦Collection⟦T⟧⟧) -> Matrix⟦T⟧
    columns(lines: Collection⟦Collection⟦T⟧⟧) -> Matrix⟦T⟧
}

type Matrix⟦T⟧ = EqualityObject & Collection⟦T⟧ & interface {
    numRows -> Number
    numColumns -> Number
    atRow(r: Number) column(c: Number) -> T
    atRow(r: Number) column(c: Number) ifAbsent(action: Function0) -> T
    atRow(r: Number) column(c: Number) put(element: T) -> Matrix⟦T⟧
    row(r: Number) -> Sequence⟦T⟧
    column(c: Number) -> Sequence⟦T⟧
    rows -> Sequence⟦Sequence⟦T⟧⟧
    columns -> Sequence⟦Sequence⟦T⟧⟧
    values -> Sequence⟦T⟧
    + (other: Matrix⟦T⟧) -> Matrix⟦T⟧
    - (other: Matrix⟦T⟧) -> Matrix⟦T⟧
    * (other: Matrix⟦T⟧ | T) -> Matrix⟦T⟧
    / (other: Matrix⟦T⟧ | T) -> Matrix⟦T⟧
    transpose -> Matrix⟦T⟧
    times(other: Matrix⟦T⟧) -> Matrix⟦T⟧
    reshapeWithNumRows(height: Number) numColumns(width: Number) -> Matrix⟦T⟧
    reshapeWithNumRows(height: Number) numColumns(width: Number) additionalValues(more: Collection⟦T⟧) -> Matrix⟦T⟧
    addRow(line: Collection⟦T⟧) at(r: Number) -> Matrix⟦T⟧
    addColumn(line: Collection⟦T⟧) at(c: Number) -> Matrix⟦T⟧
    deleteRow(r: Number) -> Matrix⟦T⟧
    deleteColumn(c: Number) -> Matrix⟦T⟧
    replaceRowAt(r: Number) with(line: Collection⟦T⟧) -> Matrix⟦T⟧
    replaceColumnAt(c: Number) with(line: Collection⟦T⟧) -> Matrix⟦T⟧
    copy -> Matrix⟦T⟧
}

class matrix⟦T⟧(height: Number, width: Number) -> MatrixFactory⟦T⟧ {
    checkShape(height, width)

    method zeros -> Matrix⟦Number⟧ { value 0 }
    method value(element: T) -> Matrix⟦T⟧ { tabulate(height, width) with { _, _ -> element } }

    method values(elements: Collection⟦T⟧) -> Matrix⟦T⟧ {
        matrixOf(height, width) holding(exactly(height * width) of(elements) called "values")
    }

    method rows(lines: Collection⟦Collection⟦T⟧⟧) -> Matrix⟦T⟧ {
        values(flatten(lines) count(height) each(width) called "rows")
    }

    method columns(lines: Collection⟦Collection⟦T⟧⟧) -> Matrix⟦T⟧ {
        matrixOf(width, height) holding(flatten(lines) count(width) each(height) called "columns").transpose
    }
}

class matrixOf(initialHeight, initialWidth) holding(initialCells) is confidential {
    use collections.collection
    use equality

    var numRows: Number is readable := initialHeight
    var numColumns: Number is readable := initialWidth
    var cells := initialCells

    method size -> Number { cells.size }
    method iterator -> Iterator { cells.iterator }
    method do(action: Procedure1) -> Done { cells.do(action) }
    method values -> Sequence { sequence(cells) }
    method copy -> Matrix { matrixOf(numRows, numColumns) holding(cells.copy) }

    method atRow(r: Number) column(c: Number) -> Unknown { cells.at(indexOf(r, c)) }

    method atRow(r: Number) column(c: Number) ifAbsent(action: Function0) -> Unknown {
        if (isWithin(r, numRows) && isWithin(c, numColumns)) then { atRow(r) column(c) } else { action.apply }
    }

    method atRow(r: Number) column(c: Number) put(element: Object) -> Matrix {
        cells.at(indexOf(r, c)) put(element)
        self
    }

    method row(r: Number) -> Sequence {
        check "row" at(r) upTo(numRows)
        sequence((1..numColumns).map { c -> atRow(r) column(c) })
    }

    method column(c: Number) -> Sequence {
        check "column" at(c) upTo(numColumns)
        sequence((1..numRows).map { r -> atRow(r) column(c) })
    }

    method rows -> Sequence⟦Sequence⟧ { sequence((1..numRows).map { r -> row(r) }) }
    method columns -> Sequence⟦Sequence⟧ { sequence((1..numColumns).map { c -> column(c) }) }

    // The operators work value by value. An operand that is not a matrix applies to every value.
    method + (other: Object) -> Matrix { combine(other) by { a, b -> a + b } }
    method - (other: Object) -> Matrix { combine(other) by { a, b -> a - b } }
    method * (other: Object) -> Matrix { combine(other) by { a, b -> a * b } }
    method / (other: Object) -> Matrix { combine(other) by { a, b -> a / b } }
    method reverseTimesNumber(factor: Number) -> Matrix { self * factor }

    method transpose -> Matrix { tabulate(numColumns, numRows) with { r, c -> atRow(c) column(r) } }

    method times(other: Matrix) -> Matrix {
        if (numColumns ≠ other.numRows) then { refuse "multiply" with(other) }
        tabulate(numRows, other.numColumns) with { r, c ->
            var sum := if (numColumns == 0) then { 0 } else { atRow(r) column 1 * other.atRow 1 column(c) }
            for (2..numColumns) do { k -> sum := sum + atRow(r) column(k) * other.atRow(k) column(c) }
            sum
        }
    }

    // The remaining methods change the matrix, and answer it.

    method reshapeWithNumRows(height: Number) numColumns(width: Number) -> Matrix {
        reshapeWithNumRows(height) numColumns(width) additionalValues []
    }

    method reshapeWithNumRows(height: Number) numColumns(width: Number) additionalValues(more: Collection) -> Matrix {
        become(matrix(height, width).values(cells ++ more))
    }

    method addRow(line: Collection) at(r: Number) -> Matrix {
        check "row" at(r) upTo(numRows + 1)
        become(matrix(numRows + 1, numColumns).rows(list(rows).insert(line) at(r)))
    }

    method addColumn(line: Collection) at(c: Number) -> Matrix {
        check "column" at(c) upTo(numColumns + 1)
        become(matrix(numRows, numColumns + 1).columns(list(columns).insert(line) at(c)))
    }

    method deleteRow(r: Number) -> Matrix {
        check "row" at(r) upTo(numRows)
        become(tabulate(numRows - 1, numColumns) with { i, c -> atRow(if (i < r) then { i } else { i + 1 }) column(c) })
    }

    method deleteColumn(c: Number) -> Matrix {
        check "column" at(c) upTo(numColumns)
        become(tabulate(numRows, numColumns - 1) with { r, i -> atRow(r) column(if (i < c) then { i } else { i + 1 }) })
    }

    method replaceRowAt(r: Number) with(line: Collection) -> Matrix {
        check "row" at(r) upTo(numRows)
        exactly(numColumns) of(line) called "values".keysAndValuesDo { c, each -> atRow(r) column(c) put(each) }
        self
    }

    method replaceColumnAt(c: Number) with(line: Collection) -> Matrix {
        check "column" at(c) upTo(numColumns)
        exactly(numRows) of(line) called "values".keysAndValuesDo { r, each -> atRow(r) column(c) put(each) }
        self
    }

    method == (other: Object) -> Boolean { Matrix.matches(other) && { hasShapeOf(other) && (cells == other.values) } }
    method hash -> Number { hashCombine(numRows, cells.hash) }
    method asString -> String { "matrix {rows}" }
    method asDebugString -> String { "matrix {rows.asDebugString}" }

    method indexOf(r, c) is confidential {
        check "row" at(r) upTo(numRows)
        check "column" at(c) upTo(numColumns)
        (r - 1) * numColumns + c
    }

    method become(other) is confidential {
        cells := list(other)
        numRows := other.numRows
        numColumns := other.numColumns
        self
    }

    method combine(other) by(operation) is confidential {
        def isScalar = Matrix.matches(other).not
        if (isScalar.not && { hasShapeOf(other).not }) then { refuse "combine" with(other) }
        tabulate(numRows, numColumns) with { r, c ->
            operation.apply(atRow(r) column(c), if (isScalar) then { other } else { other.atRow(r) column(c) })
        }
    }

    method hasShapeOf(other) is confidential { (numRows == other.numRows) && (numColumns == other.numColumns) }

    method refuse(verb) with(other) is confidential {
        def shapes = "{numRows} by {numColumns} and {other.numRows} by {other.numColumns}"
        MatrixDimensionsError.raise "cannot {verb} matrices of {shapes}"
    }
}

method tabulate(height, width) with(function) is confidential {
    def elements = list.empty
    for (1..height) do { r -> for (1..width) do { c -> elements.add(function.apply(r, c)) } }
    matrixOf(height, width) holding(elements)
}

method flatten(lines) count(lineCount) each(length) called(noun) is confidential {
    def elements = list.empty
    exactly(lineCount) of(lines) called(noun).do { line ->
        elements.addAll(exactly(length) of(line) called "values in each of the {noun}")
    }
    elements
}

method exactly(count) of(elements) called(noun) is confidential {
    def result = list(elements)
    if (result.size ≠ count) then { MatrixDimensionsError.raise "expected {count} {noun}, but found {result.size}" }
    result
}

method checkShape(height, width) is confidential {
    if ((isWithin(height + 1, infinity) && isWithin(width + 1, infinity)).not) then {
        MatrixDimensionsError.raise "a matrix cannot be {height} by {width}"
    }
}

method isWithin(index, limit) is confidential { index.isInteger && (index ≥ 1) && (index ≤ limit) }

method check(noun) at(index) upTo(limit) is confidential {
    if (isWithin(index, limit).not) then { BoundsError.raise "{noun} {index} is out of bounds 1..{limit}" }
}
