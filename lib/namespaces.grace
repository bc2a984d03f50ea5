// The semantic tools of David Schmidt's "Namespace-based language modelling": namespaces, a heap of
// them, and an activation stack. With these a language's interpreter reads like its equations.

import "namespaces/diagram" as diagram

def NamespaceError: ExceptionKind is public = ProgrammingError.refine "NamespaceError"

type Namespace = interface {
    contains(name: String) -> Boolean
    at(name: String) -> Unknown
    at(name: String) ifAbsent(action: Function0) -> Unknown
    at(name: String) put(value: Unknown) -> Namespace
    lock -> Namespace
    isLocked -> Boolean
    markPrivate(name: String) -> Namespace
    isPrivate(name: String) -> Boolean
    names -> Sequence⟦String⟧
}

// The address of a namespace in a heap.
type Handle = diagram.Handle

// Ends a chain of links.
def nil is public = object {
    use identityEquality

    method asString -> String { "nil" }
}

// Maps names to values, and keeps the names in the order in which they were bound.
class namespace(bindings: Collection⟦Binding⟧) -> Namespace {
    def values = dictionary.empty
    def order = list.empty
    var privateNames := []
    var isLocked: Boolean is readable := false

    bindings.do { each -> at(each.key) put(each.value) }

    method contains(name: String) -> Boolean { values.containsKey(name) }
    method at(name: String) -> Unknown { values.at(name) ifAbsent { NamespaceError.raise "{name} is not bound" } }
    method at(name: String) ifAbsent(action: Function0) -> Unknown { values.at(name) ifAbsent(action) }

    method at(name: String) put(value: Unknown) -> Namespace {
        if (contains(name).not) then {
            if (isLocked) then { NamespaceError.raise "cannot add {name} to a locked namespace" }
            order.add(name)
        }
        values.at(name) put(value)
        self
    }

    // Forbids new names. Those that are bound can still be updated.
    method lock -> Namespace {
        isLocked := true
        self
    }

    // A mark for the language to consult; `at(_)` does not.
    method markPrivate(name: String) -> Namespace {
        at(name)
        if (privateNames.isEmpty) then { privateNames := set.empty }
        privateNames.add(name)
        self
    }

    method isPrivate(name: String) -> Boolean { privateNames.contains(name) }
    method names -> Sequence⟦String⟧ { sequence(order) }

    method asString -> String {
        var text := ""
        order.do { name -> text := text ++ "{name} = {at(name)}" } separatedBy { text := text ++ ", " }
        "\{" ++ text ++ "\}"
    }
}

def greekLetters = "αβγδεζηθικλμνξοπρστυφχψω"

// A handle holds its namespace, so the namespaces that a program can no longer reach are collected.
class handle(serial) to(target) is confidential {
    use identityEquality

    def number: Number is public = serial
    def referent: Namespace is public = target

    method asString -> String {
        def round = (serial - 1) ÷ greekLetters.size
        greekLetters.at(((serial - 1) % greekLetters.size) + 1) ++ (if (round == 0) then { "" } else { round })
    }
}

class heap {
    // How many namespaces have been allocated.
    var size: Number is readable := 0

    method allocate(bindings: Collection⟦Binding⟧) -> Handle {
        size := size + 1
        handle(size) to(namespace(bindings))
    }

    method at(address: Handle) -> Namespace {
        if (Handle.matches(address).not) then { NamespaceError.raise "{address} is not the handle of a namespace" }
        address.referent
    }

    // The handle of the first namespace that binds `name`, from `start` along the bindings of `link`.
    // It is nil if the chain ends first, at a link that is nil or unbound.
    method lookup(name: String) from(start: Handle) along(link: String) -> Handle {
        var current := start
        var stepsLeft := size
        while { (nil ≠ current) && { at(current).contains(name).not } } do {
            if (stepsLeft == 0) then { NamespaceError.raise "the chain of {link} links from {start} is a cycle" }
            stepsLeft := stepsLeft - 1
            current := at(current).at(link) ifAbsent { nil }
        }
        current
    }
}

// The handles of the active namespaces.
class activationStack {
    def active = list.empty

    method push(address: Handle) -> Done {
        active.addLast(address)
        done
    }

    method pop -> Handle {
        if (active.isEmpty) then { NamespaceError.raise "the activation stack is empty" }
        active.removeLast
    }

    method top -> Handle { if (active.isEmpty) then { nil } else { active.last } }
    method size -> Number { active.size }

    // From the top to the bottom.
    method handles -> Sequence⟦Handle⟧ { sequence(active.reversed) }

    // Applies `action` with `address` on top, and answers its result.
    method with(address: Handle) do(action: Function0) -> Unknown {
        push(address)
        try { action.apply } finally { pop }
    }
}

// A diagram, in Graphviz's DOT, of the stack and of the namespaces that can be reached from it.
method snapshotOf(stack: Object) -> String { diagram.of(stack.handles) }
