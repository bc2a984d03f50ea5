// Types as objects.
type Named = interface { name -> String }
type Aged = interface {
    age -> Number
    olderThan(years: Number) -> Boolean
}
type Person = Named & Aged
def pet = object { method name { "Rex" } }
print([Named.matches(pet), Person.matches(pet), (Named | Aged).matches(pet), None.matches(pet)])
// expect: [true, false, true, false]
print([Person, Named | Aged, Named & (Aged | Number), Unknown])
// expect: [type Person, type Named | Aged, type Named & (Aged | Number), type Unknown]
print([Person.methodNames, (Person - Aged).methodNames, (Person + Named).methodNames])
// expect: [[age, name, olderThan(_)], [name], [name]]
print([Person <: Named, Named <: Person, Named :> Person, Named <: (Named | Aged), None <: Person])
// expect: [true, false, true, true, true]
print([Person :=: (Aged & Named), Person == (Aged & Named), Person.hash == (Aged & Named).hash])
// expect: [true, true, true]
print([Person.isInterface, (Named | Aged).interfaces.size, None.isNone, Type.matches(Person)])
// expect: [true, 2, true, true]
def signature = Person.methodAt "olderThan(_)"
print([signature.parameterNames, signature.parameterTypes, signature.returnType])
// expect: [[years], [type Number], type Boolean]
try { (Named | Aged).methodNames } catch { e -> print(e.exception) }  // expect: NoSuchMethod
method greet(someone: Person) { }
try { greet(pet) } catch { e: TypeError -> print(e.message.split "; ".last) }
// expect: it is missing methods age, olderThan(_)

// Each built-in object has the type that is named after it.
def examples = [1, "a", true, 1 @ 1, 1 :: 1, [], 1..2, list [], set [], dictionary [], primitiveArray.new 0, Exception]
def types = [Number, String, Boolean, Point, Binding, Sequence, Sequence, List, Set, Dictionary, Array, ExceptionKind]
print(examples.indices.allSatisfy { index -> types.at(index).matches(examples.at(index)) })  // expect: true
print([Number, String, List, Set].map { each -> each.matches [] })  // expect: [false, false, false, false]
print([Collection.matches "a", Sequence.matches "a"])  // expect: [true, false]
