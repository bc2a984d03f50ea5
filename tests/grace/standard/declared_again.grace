// A program may declare the yielding names of the standard dialect itself, in any way.
def abstract = 1
var required := 2
method collection { 3 }
class enumerable { method asString { "4" } }
type SelfType = interface { size }
def DialectError = Exception.refine "Mine"
method AndPattern(left, right) { left + right }
print [abstract, required, collection, enumerable, SelfType.matches 1, DialectError, AndPattern(2, 3)]
// expect: [1, 2, 3, 4, false, Mine, 5]

method sum(indexable, RuntimeError) {
    def UnimplementedMethod = 3
    indexable + RuntimeError + UnimplementedMethod
}
print(sum(1, 2))  // expect: 6

class base { method indexable { "inherited" } }
class heirOf(maker) {
    inherit maker.make
    method read { indexable }
}
print(heirOf(object { method make { base } }).read)  // expect: inherited

// Annotations are not requests.
class shape { method area is abstract }
print(Object.matches(shape))  // expect: true

// A trait of the program's may still supply `prefix≠` beside `equality`.
trait unlike { method prefix≠ { "own" } }
print(≠ object {
    use identityEquality
    use unlike
})  // expect: own
