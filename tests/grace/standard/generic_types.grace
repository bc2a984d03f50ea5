// A type may be its own type argument, and a request must give all the type arguments or none.
type Comparable⟦T⟧ = interface { <(other: T) -> Boolean }
type Version = Comparable⟦Version⟧ & interface { major -> Number }
print(Version.methodNames)  // expect: [<(_), major]

method plain { 1 }
method pair⟦A, B⟧ { [A, B] }
print(pair⟦Number, String⟧)  // expect: [type Number, type String]
try { plain⟦Number⟧ } catch { e: RequestError -> print(e.message) }
// expect: plain requires 0 type arguments, but was given 1
try { pair⟦Number⟧ } catch { e: RequestError -> print(e.message) }
// expect: pair requires 2 type arguments, but was given 1
print([1, 2].map⟦String⟧ { n -> "#{n}" })  // expect: [#1, #2]
print([1].at⟦Number⟧ 2 ifAbsent { 0 })  // expect: 0
