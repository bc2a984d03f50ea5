// Reading and writing tables whose fields are separated by commas, semicolons or tabs.
//
// A row is a list of strings. A record is a dictionary from the names in the first row to the fields of another.

import "formats/common" as common

type Position = common.Position
type Row = List⟦String⟧
type Record = Dictionary⟦String, String⟧

// The text is not such a table. The packet's `data` is a Position.
def FormatError: ExceptionKind is public = EnvironmentException.refine "FormatError"

method parse(text: String) ?separatedBy(separator: String) -> List⟦Row⟧ {
    tableIn(common.text(text) raising(FormatError)) separatedBy(separator) asRecords(false)
}

method parseRecords(text: String) ?separatedBy(separator: String) -> List⟦Record⟧ {
    tableIn(common.text(text) raising(FormatError)) separatedBy(separator) asRecords(true)
}

method read(streamOrPath: Object) ?separatedBy(separator: String) -> List⟦Row⟧ {
    tableIn(common.streamOrPath(streamOrPath) raising(FormatError)) separatedBy(separator) asRecords(false)
}

method readRecords(streamOrPath: Object) ?separatedBy(separator: String) -> List⟦Record⟧ {
    tableIn(common.streamOrPath(streamOrPath) raising(FormatError)) separatedBy(separator) asRecords(true)
}

// A table is a collection of rows, which may be any collections, or else of records.
method format(table: Collection) ?separatedBy(separator: String) -> String {
    primitive.draftText(draftOf(table) separatedBy(separator))
}

method write(table: Collection) to(streamOrPath: Object) ?separatedBy(separator: String) -> Done {
    common.send(draftOf(table) separatedBy(separator)) to(streamOrPath)
}

method tableIn(source) separatedBy(choice) asRecords(wantsRecords) is confidential {
    primitive.csvRead(source, source.content, source.isPath, separatorIn(choice) ifNone "", wantsRecords)
}

method separatorIn(choice) ifNone(default) is confidential {
    if (choice.isEmpty) then { return default }
    def separator = choice.first
    def isAscii = String.matches(separator) && { (separator.size == 1) && (separator.ord < 128) }
    if (isAscii && { "\"\r\n".contains(separator).not }) then { return separator }
    def culprit = core.excerptOf(separator)
    RequestError.raise "a separator must be one ASCII character, and no quote or line break, not {culprit}"
}

method draftOf(table) separatedBy(choice) is confidential {
    def separator = separatorIn(choice) ifNone ","
    def draft = primitive.newDraft
    var number := 0
    // The keys of the first row, if that is a record.
    var names := []
    table.do { row ->
        number := number + 1
        if ((number == 1) && Dictionary.matches(row)) then {
            names := sequence(row.keys)
            put(names) numbered(number) in(draft) separatedBy(separator)
        }
        put(fieldsOf(row) numbered(number) under(names)) numbered(number) in(draft) separatedBy(separator)
    }
    draft
}

method fieldsOf(row) numbered(number) under(names) is confidential {
    if (names.isEmpty) then {
        if (Collection.matches(row) && String.matches(row).not && Dictionary.matches(row).not) then { return row }
        TypeError.raise "row {number} must be a collection of fields, not {core.excerptOf(row)}" with(row)
    }
    def complain = {
        RequestError.raise "row {number} must be a dictionary with the keys of the first, {core.excerptOf(names)}"
    }
    if (Dictionary.matches(row).not || { row.size ≠ names.size }) then { complain.apply }
    list(names.map { name -> row.at(name) ifAbsent(complain) })
}

// The primitive takes only a list or a sequence, of strings and finite numbers.
method put(fields) numbered(number) in(draft) separatedBy(separator) is confidential {
    if (primitive.csvAddRow(draft, fields, separator)) then { return done }
    primitive.csvAddRow(draft, list(fields.map { each -> simplified(each) inRow(number) }), separator)
}

method simplified(field) inRow(number) is confidential {
    if (primitive.isNumber(field).not) then { return "{field}" }
    if ((field - field).isNaN) then { RequestError.raise "row {number} has {field}, which is no number in CSV" }
    field
}
