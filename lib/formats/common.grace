// What `json` and `csv` share: where a text comes from, where it goes, and how a fault in it is raised.

type Position = interface {
    line -> Number
    column -> Number
}

type Readable is confidential = interface {
    read -> String
    pathname -> String
}

type Seekable is confidential = interface { nextCharacters(count: Number) -> String }
type Writable is confidential = interface { write(text: String) -> Done }

// A source is what a primitive reads. The primitive requests the two methods, as `formats/source.rs` and
// `formats/building.rs` describe.
class source(operand: String) isPath(isPath': Boolean) called(name: String) raising(kind: ExceptionKind) {
    def content: String is public = operand
    def isPath: Boolean is public = isPath'

    method dictionaryOf(items: List) -> Dictionary { core.dictionaryOfAlternating(items) }

    method fault(complaint: String, lineNumber: Number, columnNumber: Number) -> None {
        def where' = "line {lineNumber}, column {columnNumber}"
        kind.raise "{where'} of {name}: {complaint}" with(object {
            def line: Number is public = lineNumber
            def column: Number is public = columnNumber
            method asString -> String { where' }
        })
    }
}

method text(text': String) raising(kind: ExceptionKind) -> Unknown {
    if (String.matches(text').not) then { core.argument(text') of "parse" isNot(String) }
    source(text') isPath(false) called "the text" raising(kind)
}

// As in `io`, whatever is not a stream is a path. A file's text never enters the heap.
method streamOrPath(origin: Object) raising(kind: ExceptionKind) -> Unknown {
    if (Readable.matches(origin)) then {
        source(restOf(origin)) isPath(false) called "\"{origin.pathname}\"" raising(kind)
    } else {
        source(origin.asString) isPath(true) called "\"{origin}\"" raising(kind)
    }
}

// The `read` of a file starts at its beginning, but a program may have passed a title on purpose.
method restOf(stream: Readable) -> String is confidential {
    if (Seekable.matches(stream)) then { stream.nextCharacters(2 ^ 53) } else { stream.read }
}

// The draft is complete before this is requested, so a value that is refused leaves an old file as it was.
method send(draft: Unknown) to(target: Object) -> Done {
    if (Writable.matches(target)) then {
        target.write(primitive.draftText(draft))
    } else {
        primitive.draftSave(draft, target.asString)
    }
    done
}
