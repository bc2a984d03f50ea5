// The standard names that older programs use.
class animal {
    method sound { abstract }
    method legs { required }
}
def cat = object {
    inherit animal
    method sound { "mew" }
}
print(cat.sound)  // expect: mew
try { animal.sound } catch { e: SubobjectResponsibility -> print(e.message) }
// expect: an abstract method was not overridden
try { cat.legs } catch { e: ProgrammingError -> print(e.exception) }  // expect: SubobjectResponsibility
print [DialectError.parent, RuntimeError.parent, UnimplementedMethod.parent]
// expect: [Exception, Exception, ProgrammingError]
try { RuntimeError.raise "here" } catch { e -> print(e.line) }  // expect: 16

def squares = object {
    use indexable⟦Number⟧
    method size { 3 }
    method at(index) { index * index }
}
print(squares.reversed)  // expect: [9, 4, 1]
print(object {
    use enumerable
    method iterator { squares.iterator }
} == [1, 4, 9])  // expect: true
print(object {
    use collection
    method iterator { squares.iterator }
}.contains 4)  // expect: true

def teen = AndPattern(≥13, <20)
print [teen.matches 15, teen.matches 20, OrPattern(teen, 3).matches 3, NotPattern(teen).matches 15]
// expect: [true, false, true, false]
type Link = interface { following -> SelfType }
print(Link.matches(object { method following { self } }))  // expect: true
