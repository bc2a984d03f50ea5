// `forall` declares type parameters after a header, and is no reserved word.
type Pairing = interface {
    pair(left: A, right: B) -> Binding⟦A, B⟧ forall A, B
    sort(items: List⟦T⟧) forall T where T <: Object
    nothing forall T
}
print(Pairing.methodNames)  // expect: [nothing, pair(_,_), sort(_)]

method same(value: T) -> T forall T { value }
print(same 3)  // expect: 3
try { same⟦String⟧ 3 } catch { e: TypeError -> print "checked" }  // expect: checked

method check(test) forall(items) { items.allSatisfy(test) }
def forall = check { n -> n > 0 } forall [1, 2]
print(forall)  // expect: true

// Either spelling of a type bracket closes the other.
def nested: List[[List⟦String]]⟧ = list [list ["a"]]
print(nested)  // expect: list [list [a]]

type Table⟦K, V⟧ = interface { at(key: K) -> V }
print [Table.typeParameterNames, Pairing.typeParameterNames, List.typeParameterNames]  // expect: [[K, V], [], [T]]
