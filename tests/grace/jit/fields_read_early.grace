// Compiled code skips the check that a field is initialised only if nothing could see it otherwise.
method outcomeOf(make) {
    repeat 450 times { make.apply(false) }
    try { make.apply(true) } catch { problem: UninitializedVariable -> problem.message }
}
method peekAt(it) { it.late + 1 }

class byMethod(isEarly) {
    method peek { late + 1 }
    if (isEarly) then { peek }
    def late is public = 1
    peek
}
print(outcomeOf { isEarly -> byMethod(isEarly) })  // expect: attempt to read the uninitialised variable late

class byArgument(isEarly) {
    if (isEarly) then { peekAt(self) }
    def late is public = 1
    peekAt(self)
}
print(outcomeOf { isEarly -> byArgument(isEarly) })  // expect: attempt to read the uninitialised variable late

class byBlock(isEarly) {
    def peek = { late + 1 }
    if (isEarly) then { peek.apply }
    def late = 1
    peek.apply
}
print(outcomeOf { isEarly -> byBlock(isEarly) })  // expect: attempt to read the uninitialised variable late

class byInnerObject(isEarly) {
    def inner = object { method peek { late + 1 } }
    if (isEarly) then { inner.peek }
    def late = 1
    inner.peek
}
print(outcomeOf { isEarly -> byInnerObject(isEarly) })  // expect: attempt to read the uninitialised variable late

class parent(isEarly) { if (isEarly) then { self.late + 1 } }
class byParent(isEarly) {
    inherit parent(isEarly)
    def late is public = 1
}
print(outcomeOf { isEarly -> peekAt(byParent(isEarly)) })  // expect: attempt to read the uninitialised variable late

class seldomSet(isSkipped) {
    var late is public
    if (isSkipped.not) then { late := 1 }
}
print(outcomeOf { isSkipped -> peekAt(seldomSet(isSkipped)) })  // expect: attempt to read the uninitialised variable late

var escaped
class cutShort(isCut) {
    escaped := self
    if (isCut) then { Exception.raise "cut" }
    def late is public = 1
}
print(outcomeOf { isCut ->
    try { cutShort(isCut) } catch { _ -> done }
    peekAt(escaped)
})  // expect: attempt to read the uninitialised variable late

method ofModule(isEarly) { if (isEarly) then { last + 1 } else { 0 } }
print(outcomeOf { isEarly -> ofModule(isEarly) })  // expect: attempt to read the uninitialised variable last
def last = 1
print(ofModule(true))  // expect: 2
