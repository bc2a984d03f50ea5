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
    +(other: Matrix⟦T⟧) -> Matrix⟦T⟧
    -(other: Matrix⟦T⟧) -> Matrix⟦T⟧
    *(other: Matrix⟦T⟧ | T) -> Matrix⟦T⟧
    /(other: Matrix⟦T⟧ | T) -> Matrix⟦T⟧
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

method empty⟦T⟧ -> Matrix⟦T⟧ { matrix(0, 0).values [] }
method with⟦T⟧(element: T) -> Matrix⟦T⟧ { matrix(1, 1).value(element) }

class matrix⟦T⟧(height: Number, width: Number) -> MatrixFactory⟦T⟧ {
    checkShape(height, width)

    method zeros -> Matrix⟦Number⟧ { value 0 }

    method value(element: T) -> Matrix⟦T⟧ {
        matrixOf(height, width) holding(list.withSize(height * width) filledWith(element))
    }

    method values(elements: Collection⟦T⟧) -> Matrix⟦T⟧ {
        matrixOf(height, width) holding(exactly(height * width) of(elements) called "values")
    }

    method withAll(elements: Collection⟦T⟧) -> Matrix⟦T⟧ is yielding { values(elements) }
    method <<(elements: Collection⟦T⟧) -> Matrix⟦T⟧ is yielding { values(elements) }

    method rows(lines: Collection⟦Collection⟦T⟧⟧) -> Matrix⟦T⟧ {
        values(flatten(lines) count(height) each(width) called "rows")
    }

    method columns(lines: Collection⟦Collection⟦T⟧⟧) -> Matrix⟦T⟧ {
        matrixOf(width, height) holding(flatten(lines) count(width) each(height) called "columns").transpose
    }
}

// An heir may override `atRow(_)column(_)`, so only the cells of a plain matrix are read directly.
method isPlain(candidate) is confidential { primitive.haveOneLayout(candidate, plainMatrix) }
once method plainMatrix is confidential { matrixOf(0, 0) holding(list.empty) }

class matrixOf(initialHeight, initialWidth) holding(initialCells) is confidential {
    use collections.collection
    use equality

    var numRows: Number is readable := initialHeight
    var numColumns: Number is readable := initialWidth
    var cells := initialCells
    // An iteration goes on over the old values when the shape changes, so a list that one has had keeps its size.
    var areCellsLent := false

    method size -> Number { cells.size }
    method iterator -> Iterator { lentCells.iterator }
    method do(action: Procedure1) -> Done { lentCells.do(action) }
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
        if (isPlain(self)) then { return sequence(pick(numColumns) of(cells) from((r - 1) * numColumns + 1) step 1) }
        sequence((1..numColumns).map { c -> atRow(r) column(c) })
    }

    method column(c: Number) -> Sequence {
        check "column" at(c) upTo(numColumns)
        if (isPlain(self)) then { return sequence(pick(numRows) of(cells) from(c) step(numColumns)) }
        sequence((1..numRows).map { r -> atRow(r) column(c) })
    }

    method rows -> Sequence⟦Sequence⟧ { sequence((1..numRows).map { r -> row(r) }) }
    method columns -> Sequence⟦Sequence⟧ { sequence((1..numColumns).map { c -> column(c) }) }

    // The operators work value by value. An operand that is not a matrix applies to every value.
    method +(other: Object) -> Matrix { combine(other) by { a, b -> a + b } }
    method -(other: Object) -> Matrix { combine(other) by { a, b -> a - b } }
    method *(other: Object) -> Matrix { combine(other) by { a, b -> a * b } }
    method /(other: Object) -> Matrix { combine(other) by { a, b -> a / b } }
    method reverseTimesNumber(factor: Number) -> Matrix { self * factor }
    method reversePlusNumber(addend: Number) -> Matrix is yielding { combine(addend) by { a, b -> b + a } }
    method reverseMinusNumber(minuend: Number) -> Matrix is yielding { combine(minuend) by { a, b -> b - a } }
    method reverseDivideNumber(dividend: Number) -> Matrix is yielding { combine(dividend) by { a, b -> b / a } }

    method transpose -> Matrix { tabulate(numColumns, numRows) with { r, c -> atRow(c) column(r) } }

    method times(other: Matrix) -> Matrix {
        if (numColumns ≠ other.numRows) then { refuse "multiply" with(other) }
        def width = other.numColumns
        def products = if (isPlain(self) && isPlain(other) && (numColumns > 0)) then {
            product(cells, list(other.values)) shaped(numRows, numColumns, width)
        } else {
            cellsOf(numRows, width) with { r, c ->
                var sum := if (numColumns == 0) then { 0 } else { atRow(r) column 1 * other.atRow 1 column(c) }
                for (2..numColumns) do { k -> sum := sum + atRow(r) column(k) * other.atRow(k) column(c) }
                sum
            }
        }
        matrixOf(numRows, width) holding(products)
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
        if (isPlain(self).not) then {
            return become(matrix(numRows + 1, numColumns).rows(list(rows).insert(line) at(r)))
        }
        def added = exactly(numColumns) of(line) called "values in each of the rows"
        insertAll(added) into(resizableCells) after((r - 1) * numColumns)
        numRows := numRows + 1
        self
    }

    method addColumn(line: Collection) at(c: Number) -> Matrix {
        check "column" at(c) upTo(numColumns + 1)
        if (isPlain(self).not) then {
            return become(matrix(numRows, numColumns + 1).columns(list(columns).insert(line) at(c)))
        }
        def added = exactly(numRows) of(line) called "values in each of the columns"
        cells := cellsOf(numRows, numColumns + 1) with { r, i ->
            if (i == c) then { added.at(r) } else { atRow(r) column(if (i < c) then { i } else { i - 1 }) }
        }
        numColumns := numColumns + 1
        self
    }

    method deleteRow(r: Number) -> Matrix {
        check "row" at(r) upTo(numRows)
        if (isPlain(self)) then {
            remove(numColumns) from(resizableCells) after((r - 1) * numColumns)
            numRows := numRows - 1
            return self
        }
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

    method ==(other: Object) -> Boolean { Matrix.matches(other) && { hasShapeOf(other) && (cells == other.values) } }
    method hash -> Number { hashCombine(numRows, cells.hash) }
    method asString -> String { "matrix {rows}" }
    method asDebugString -> String { "matrix {rows.map { each -> core.debugTextOf(each) }}" }

    method indexOf(r, c) is confidential {
        check "row" at(r) upTo(numRows)
        check "column" at(c) upTo(numColumns)
        (r - 1) * numColumns + c
    }

    method lentCells is confidential {
        areCellsLent := true
        cells
    }

    method resizableCells is confidential {
        if (areCellsLent) then { cells := cells.copy }
        areCellsLent := false
        cells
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
        def results = if (isPlain(self) && isScalar) then {
            listOfSize(cells.size) with { index -> operation.apply(cells.at(index), other) }
        } elseif { isPlain(self) && isPlain(other) } then {
            def operands = other.values
            listOfSize(cells.size) with { index -> operation.apply(cells.at(index), operands.at(index)) }
        } else {
            cellsOf(numRows, numColumns) with { r, c ->
                operation.apply(atRow(r) column(c), if (isScalar) then { other } else { other.atRow(r) column(c) })
            }
        }
        matrixOf(numRows, numColumns) holding(results)
    }

    method hasShapeOf(other) is confidential { (numRows == other.numRows) && (numColumns == other.numColumns) }

    method refuse(verb) with(other) is confidential {
        def shapes = "{numRows} by {numColumns} and {other.numRows} by {other.numColumns}"
        MatrixDimensionsError.raise "cannot {verb} matrices of {shapes}"
    }
}

method tabulate(height, width) with(function) is confidential {
    matrixOf(height, width) holding(cellsOf(height, width) with(function))
}

method cellsOf(height, width) with(function) is confidential {
    def elements = list.withSize(height * width) filledWith 0
    for (1..height) do { r -> for (1..width) do { c -> elements.at((r - 1) * width + c) put(function.apply(r, c)) } }
    elements
}

method listOfSize(count) with(function) is confidential {
    def elements = list.withSize(count) filledWith 0
    for (1..count) do { index -> elements.at(index) put(function.apply(index)) }
    elements
}

method pick(count) of(elements) from(start) step(step) is confidential {
    listOfSize(count) with { index -> elements.at(start + (index - 1) * step) }
}

method areNumbers(elements) is confidential { elements.allSatisfy { each -> primitive.isNumber(each) } }

// The cells of the product of a matrix of `height` by `depth` and one of `depth` by `width`.
//
// Four sums are made at once while that many columns are left, since an addition must wait for the one before it
// in its own sum. That is only for numbers, of which no program can tell the order of the work, and only where
// the product is large enough to repay looking at them all.
method product(left, right) shaped(height, depth, width) is confidential {
    def elements = list.withSize(height * width) filledWith 0
    def isByFours = (height ≥ 4) && (width ≥ 4) && { areNumbers(left) && areNumbers(right) }
    for (0..(height - 1)) do { r ->
        def rowStart = r * depth
        var c := 1
        while { isByFours && ((c + 3) ≤ width) } do {
            def leading = left.at(rowStart + 1)
            var first := leading * right.at(c)
            var second := leading * right.at(c + 1)
            var third := leading * right.at(c + 2)
            var fourth := leading * right.at(c + 3)
            var index := c
            for (2..depth) do { k ->
                def factor = left.at(rowStart + k)
                index := index + width
                first := first + factor * right.at(index)
                second := second + factor * right.at(index + 1)
                third := third + factor * right.at(index + 2)
                fourth := fourth + factor * right.at(index + 3)
            }
            def place = r * width + c
            elements.at(place) put(first).at(place + 1) put(second).at(place + 2) put(third).at(place + 3) put(fourth)
            c := c + 4
        }
        for (c..width) do { lone ->
            var sum := left.at(rowStart + 1) * right.at(lone)
            var index := lone
            for (2..depth) do { k ->
                index := index + width
                sum := sum + left.at(rowStart + k) * right.at(index)
            }
            elements.at(r * width + lone) put(sum)
        }
    }
    elements
}

// These two move only the elements after the place, so that work at the last row takes no longer in a tall matrix.
method insertAll(added) into(elements) after(place) is confidential {
    def oldSize = elements.size
    elements.addAll(added)
    for (oldSize.downTo(place + 1)) do { index -> elements.at(index + added.size) put(elements.at(index)) }
    for (1..added.size) do { index -> elements.at(place + index) put(added.at(index)) }
}

method remove(count) from(elements) after(place) is confidential {
    for ((place + 1)..(elements.size - count)) do { index -> elements.at(index) put(elements.at(index + count)) }
    repeat (count) times { elements.removeLast }
}

method flatten(lines) count(lineCount) each(length) called(noun) is confidential {
    def elements = list.empty
    def lineNoun = "values in each of the {noun}"
    exactly(lineCount) of(lines) called(noun).do { line ->
        elements.addAll(exactly(length) of(line) called(lineNoun))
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
