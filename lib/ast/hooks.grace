// Makes the requests of a dialect's `thisDialect`, any of whose methods may be missing. src/dialects.rs says when.

import "ast/nodes" as nodes

type HasParseChecker = interface { parseChecker(tree: Object) }
type HasAstChecker = interface { astChecker(tree: Object) }
type HasAtStart = interface { atStart(name: String) }
type HasAtEnd = interface { atEnd(module: Object) }
type HasAtAbort = interface { atAbort }
type HasRange = interface { range }
type HasEnds = interface { start; end }
type HasLine = interface { line; column }
type HasHelp = interface { help }

// Answers `done`, or a complaint: its message, its remedy, and the line and column of each end of its range.
method checkIn(dialectModule: Object) tree(reader: Number) root(number: Number) -> Done | Sequence {
    def hooks = dialectModule.thisDialect
    def root = nodes.treeReadBy(reader).nodeNumbered(number)
    try {
        if (HasParseChecker.matches(hooks)) then { hooks.parseChecker(root) }
        if (HasAstChecker.matches(hooks)) then { hooks.astChecker(root) }
        done
    } catch { packet: Exception ->
        def place = placeOf(packet.data)
        // Anything else is a fault of the checker itself, whose author needs the backtrace.
        if (place.isEmpty && isComplaint(packet.exception).not) then { packet.reraise }
        def help = if (HasHelp.matches(packet.data)) then { packet.data.help.asString } else { "" }
        sequence([packet.message.asString, help] ++ place)
    }
}

method startIn(dialectModule: Object) named(name: String) -> Done {
    def hooks = dialectModule.thisDialect
    if (HasAtStart.matches(hooks)) then { hooks.atStart(name) }
}

method endIn(dialectModule: Object) of(module: Object) -> Done {
    def hooks = dialectModule.thisDialect
    if (HasAtEnd.matches(hooks)) then { hooks.atEnd(module) }
}

method abortIn(dialectModule: Object) -> Done {
    def hooks = dialectModule.thisDialect
    if (HasAtAbort.matches(hooks)) then { hooks.atAbort }
}

// It goes by the name, because dialects often refine such a kind for themselves.
method isComplaint(kind) is confidential {
    if (["DialectError", "SyntaxError", "CheckerFailure"].contains(kind.name)) then { return true }
    (kind.parent ≠ kind) && { isComplaint(kind.parent) }
}

// `data` may be a node, a range, a position, or anything else.
method placeOf(data) is confidential {
    def ends = if (HasRange.matches(data)) then { data.range } else { data }
    if (HasEnds.matches(ends) && { HasLine.matches(ends.start) && HasLine.matches(ends.end) }) then {
        return [ends.start.line, ends.start.column, ends.end.line, ends.end.column]
    }
    if (HasLine.matches(ends)) then { [ends.line, ends.column, ends.line, ends.column] } else { [] }
}
