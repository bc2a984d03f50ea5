// Reading and writing JSON. An object is a dictionary, an array is a list, and `null` is this module's.

import "formats/common" as common

type Position = common.Position

// The text is not JSON. The packet's `data` is a Position.
def FormatError: ExceptionKind is public = EnvironmentException.refine "FormatError"

def null: Pattern & EqualityObject is public = singleton "null"

def deepestNesting = 1000

method parse(text: String) -> Unknown { valueIn(common.text(text) raising(FormatError)) }
method read(streamOrPath: Object) -> Unknown { valueIn(common.streamOrPath(streamOrPath) raising(FormatError)) }

// Without an indentation it is one line, with no spaces.
method format(value: Object) ?indentedBy(spaces: Number) -> String {
    primitive.draftText(draftOf(value) indentedBy(spaces) endingWith "")
}

method write(value: Object) to(streamOrPath: Object) ?indentedBy(spaces: Number) -> Done {
    common.send(draftOf(value) indentedBy(spaces) endingWith "\n") to(streamOrPath)
}

method valueIn(source) is confidential {
    primitive.jsonRead(source, source.content, source.isPath, null, deepestNesting)
}

// The runtime keeps the text so far in a draft, and puts in the commas and the layout.
method draftOf(value) indentedBy(choice) endingWith(ending) is confidential {
    def spaces = choice.at 1 ifAbsent { 0 }
    if ((0..16).contains(spaces).not) then {
        RequestError.raise "the indentation must be a whole number in 0..16, not {core.excerptOf(spaces)}"
    }
    def draft = primitive.newDraft
    if (primitive.jsonAddSimple(draft, value).not) then { put(value) in(draft) at 0 step(spaces) }
    primitive.draftAdd(draft, ending)
    draft
}

// The primitives have added every string, finite number and Boolean, so this value is none of those.
method put(value) in(draft) at(depth) step(step) is confidential {
    if (primitive.identical(value, null)) then { return primitive.draftAdd(draft, "null") }
    if (Collection.matches(value).not) then { refuse(value) }
    if (depth == deepestNesting) then {
        RequestError.raise "JSON may nest only {deepestNesting} deep; does a collection contain itself?"
    }
    if (Dictionary.matches(value)) then {
        putMembers(value) in(draft) at(depth + 1) step(step)
    } else {
        putItems(if (primitive.isList(value)) then { value } else { list(value) }) in(draft) at(depth + 1) step(step)
    }
}

method putMembers(members) in(draft) at(depth) step(step) is confidential {
    def margin = depth * step
    primitive.draftAdd(draft, "\{")
    members.keysAndValuesDo { key, value ->
        if (primitive.isString(key).not) then { refuseKey(key) }
        if (primitive.jsonAddMember(draft, key, value, margin).not) then { put(value) in(draft) at(depth) step(step) }
    }
    primitive.jsonClose(draft, "\}", margin, step)
}

method putItems(items) in(draft) at(depth) step(step) is confidential {
    def margin = depth * step
    primitive.draftAdd(draft, "[")
    var index := primitive.jsonAddItems(draft, items, 0, margin)
    while { index > 0 } do {
        put(primitive.listAt(items, index)) in(draft) at(depth) step(step)
        index := primitive.jsonAddItems(draft, items, index, margin)
    }
    primitive.jsonClose(draft, "]", margin, step)
}

method refuse(value) is confidential {
    if (Number.matches(value)) then { RequestError.raise "JSON has no number {value}" }
    def allowed = "a string, a number, a Boolean, json.null, a dictionary or another collection"
    TypeError.raise "JSON cannot hold {core.excerptOf(value)}, which is not {allowed}" with(value)
}

// Any other key would read back as a string, and so as another key.
method refuseKey(key) is confidential {
    TypeError.raise "a key in JSON must be a string, not {core.excerptOf(key)}; use its asString" with(key)
}
