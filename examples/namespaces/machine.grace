// The runtime model: a heap of namespaces and an activation stack, with the talk's operations on them.
//
// Three names in a namespace are links. `super` leads to the enclosing scope. `superob` leads to the
// part of an object that this part extends. `this` leads the other way, towards the entry handle,
// which is the only handle of an object that a program can hold; there it leads to itself.

import "namespaces" as namespaces

def ProgramError is public = namespaces.NamespaceError
def nil is public = namespaces.nil
def links = ["super", "superob", "this"]

class fresh {
    def heap is public = namespaces.heap
    def stack is public = namespaces.activationStack

    method top { stack.top }

    // Allocates a scope inside `enclosing`, and applies `action` with it on top of the stack.
    method inScope(bindings) within(enclosing) do(action) {
        stack.with(heap.allocate(["super"::enclosing] ++ bindings)) do(action)
    }

    method thisObject {
        var entry := heap.lookup "this" from(top) along "super"
        while { heap.at(entry).at "this" ≠ entry } do { entry := heap.at(entry).at "this" }
        entry
    }

    // The part that the code's own part extends, whatever has extended the object since.
    method superobject {
        def part = heap.lookup "superob" from(top) along "super"
        def extended = heap.at(part).at "superob"
        if (nil == extended) then { ProgramError.raise "super is used in an object that extends nothing" }
        extended
    }

    // An L-value binds a handle to a name.
    method bind(handle) to(name) is confidential { handle::name }

    method variable(name) {
        def home = heap.lookup(name) from(top) along "super"
        if (nil == home) then { ProgramError.raise "{name} is not declared" }
        bind(home) to(name)
    }

    // Virtual lookup. A name that no part has belongs in the entry, where an assignment may add it.
    method field(name) of(value) {
        def home = heap.lookup(name) from(asObject(value)) along "superob"
        if (nil == home) then { return bind(value) to(name) }
        if (heap.at(home).isPrivate(name)) then { ProgramError.raise "{name} is private" }
        bind(home) to(name)
    }

    method fetch(place) {
        def value = heap.at(place.key).at(place.value)
        if (isClosure(value)) then { ProgramError.raise "{place.value} is a {heap.at(value).at "kind"}, not a value" }
        value
    }

    method declare(name) toBe(value) {
        heap.at(top).at(name) put(value)
        name
    }

    method closure(kind) taking(parameters) running(code) {
        def handle = heap.allocate ["kind"::kind, "param"::parameters, "code"::code, "super"::top]
        heap.at(handle).lock
        handle
    }

    // Gives `action` the closure's code, in a new activation record that binds its parameters.
    method enter(kind) at(place) with(values) do(action) {
        def handle = heap.at(place.key).at(place.value)
        if (isClosure(handle).not || { heap.at(handle).at "kind" ≠ kind }) then {
            ProgramError.raise "{place.value} is not a {kind}"
        }
        def called = heap.at(handle)
        def parameters = called.at "param"
        if (parameters.size ≠ values.size) then {
            ProgramError.raise "{place.value} takes {parameters.size} argument(s), not {values.size}"
        }
        def bindings = parameters.indices.map { i -> parameters.at(i) :: values.at(i) }
        inScope(bindings) within(called.at "super") do { action.apply(called.at "code") }
    }

    method asObject(value) {
        if (Number.matches(value)) then { ProgramError.raise "{value} is not an object" }
        value
    }

    method asInteger(value) {
        if (Number.matches(value).not) then { ProgramError.raise "the object {value} is not an integer" }
        value
    }

    // A value that is a handle is of an object or of a closure, and only an object has `superob`.
    method isClosure(value) { Number.matches(value).not && { heap.at(value).contains "superob".not } }

    // One line for each name of an object. An object is written out only where it first appears.
    method bindingsOf(entry) {
        def shown = set [entry]
        list(namesOf(entry).map { name -> describe(name) of(entry) after(shown) })
    }

    method describe(name) of(entry) after(shown) is confidential {
        def value = heap.at(heap.lookup(name) from(entry) along "superob").at(name)
        if (isClosure(value)) then { return "{heap.at(value).at "kind"} {name}" }
        if (Number.matches(value) || { shown.contains(value) }) then { return "{name} = {value}" }
        shown.add(value)
        var text := ""
        namesOf(value).do { each -> text := text ++ describe(each) of(value) after(shown) }
            separatedBy { text := text ++ ", " }
        "{name} = {value}\{{text}\}"
    }

    method namesOf(part) is confidential {
        if (nil == part) then { return list.empty }
        def names = namesOf(heap.at(part).at "superob")
        heap.at(part).names.do { name ->
            if ((links.contains(name) || heap.at(part).isPrivate(name) || names.contains(name)).not) then {
                names.add(name)
            }
        }
        names
    }
}
