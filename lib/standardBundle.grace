// The standard dialect as a trait, so that other dialects can `use standardBundle.open` and add to it.
dialect "none"
import "control" as control

trait open {
    use control.open

    method print(subject: Object) -> Done { primitive.writeLine(subject.asString) }

    method π -> Number { 3.141592653589793 }
    method pi -> Number { 3.141592653589793 }
    method infinity -> Number { 1 / 0 }
    method abs(number: Number) -> Number { number.abs }
    method min(left: Object, right: Object) -> Unknown { if (left < right) then { left } else { right } }

    // An object that has no `>` is compared with `<`.
    method max(left: Object, right: Object) -> Unknown {
        def isLeftGreater = if (primitive.isNumber(left) || { core.hasGreaterThan(left) }) then {
            left > right
        } else {
            (left < right).not
        }
        if (isLeftGreater) then { left } else { right }
    }

    method point2Dx(x: Number) y(y: Number) -> Point { x @ y }
    method hashCombine(left: Number, right: Number) -> Number { core.hashCombine(left, right) }

    trait graceObject { }
    trait equality { use core.equality }
    trait identityEquality { use core.identityEquality }
    trait BasePattern { use core.patternOperators }
    method singleton -> Pattern & EqualityObject { core.singletonNamed "a singleton" }
    method singleton(name: String) -> Pattern & EqualityObject { core.singletonNamed(name) }

    once method binding⟦K, T⟧ -> interface { key(key: K) value(value: T) -> Binding⟦K, T⟧ } { core.bindingFactory }
    once method range -> core.RangeFactory { core.rangeFactory }
    once method primitiveArray⟦T⟧ -> interface { new(count: Number) -> Array⟦T⟧ } { core.arrayFactory }
    once method sequence⟦T⟧ -> core.Factory⟦T, Sequence⟦T⟧⟧ { core.sequenceFactory }
    once method list⟦T⟧ -> core.ListFactory⟦T⟧ { core.listFactory }
    once method set⟦T⟧ -> core.Factory⟦T, Set⟦T⟧⟧ { core.setFactory }
    once method dictionary⟦K, T⟧ -> DictionaryFactory⟦K, T⟧ { core.dictionaryFactory }

    method sequence⟦T⟧(elements: core.Traversable⟦T⟧) -> Sequence⟦T⟧ { core.sequenceOf(elements) }
    method list⟦T⟧(elements: core.Traversable⟦T⟧) -> List⟦T⟧ { core.listFactory.withAll(elements) }
    method set⟦T⟧(elements: core.Traversable⟦T⟧) -> Set⟦T⟧ { core.setHolding(elements) }

    method dictionary⟦K, T⟧(pairs: Collection⟦Binding⟦K, T⟧⟧ | Dictionary⟦K, T⟧) -> Dictionary⟦K, T⟧ {
        core.dictionaryHolding(pairs)
    }

    method Exception -> ExceptionKind { core.Exception }
    method EnvironmentException -> ExceptionKind { core.EnvironmentException }
    method IoException -> ExceptionKind { core.IoException }
    method ResourceException -> ExceptionKind { core.ResourceException }
    method StackOverflow -> ExceptionKind { core.StackOverflow }
    method OutOfMemory -> ExceptionKind { core.OutOfMemory }
    method ProgrammingError -> ExceptionKind { core.ProgrammingError }
    method BoundsError -> ExceptionKind { core.BoundsError }
    method ConcurrentModification -> ExceptionKind { core.ConcurrentModification }
    method IteratorExhausted -> ExceptionKind { core.IteratorExhausted }
    method MatchError -> ExceptionKind { core.MatchError }
    method NoSuchMethod -> ExceptionKind { core.NoSuchMethod }
    method NoSuchObject -> ExceptionKind { core.NoSuchObject }
    method RequestError -> ExceptionKind { core.RequestError }
    method SizeUnknown -> ExceptionKind { core.SizeUnknown }
    method TypeError -> ExceptionKind { core.TypeError }
    method UninitializedVariable -> ExceptionKind { core.UninitializedVariable }
    method UserException -> ExceptionKind { core.UserException }

    // The specification also uses these names.
    method IndexOutOfBounds -> ExceptionKind { core.BoundsError }
    method Exhausted -> ExceptionKind { core.IteratorExhausted }

    type Object = core.Object
    type EqualityObject = core.EqualityObject
    type Done = core.Done
    type None = core.None
    type Number = core.Number
    type String = core.String
    type Boolean = core.Boolean
    type PredicateOrBoolean = core.PredicateOrBoolean
    type Point = core.Point
    type Pattern = core.Pattern
    type Type⟦T⟧ = core.Type⟦T⟧
    type Interface⟦T⟧ = core.Interface⟦T⟧
    type Signature = core.Signature
    type ExceptionKind = core.ExceptionKind
    type ExceptionPacket = core.ExceptionPacket

    type Function0⟦R⟧ = core.Function0⟦R⟧
    type Function1⟦A, R⟧ = core.Function1⟦A, R⟧
    type Function2⟦A, B, R⟧ = core.Function2⟦A, B, R⟧
    type Function3⟦A, B, C, R⟧ = core.Function3⟦A, B, C, R⟧
    type Procedure0 = core.Procedure0
    type Procedure1⟦A⟧ = core.Procedure1⟦A⟧
    type Procedure2⟦A, B⟧ = core.Procedure2⟦A, B⟧
    type Procedure3⟦A, B, C⟧ = core.Procedure3⟦A, B, C⟧
    type Predicate0 = core.Predicate0
    type Predicate1⟦A⟧ = core.Predicate1⟦A⟧
    type Predicate2⟦A, B⟧ = core.Predicate2⟦A, B⟧
    type Predicate3⟦A, B, C⟧ = core.Predicate3⟦A, B, C⟧

    type Iterator⟦T⟧ = core.Iterator⟦T⟧
    type Iterable⟦T⟧ = core.Iterable⟦T⟧
    type Sink⟦T⟧ = core.Sink⟦T⟧
    type Collection⟦T⟧ = core.Collection⟦T⟧
    type CollectionFactory⟦T⟧ = core.CollectionFactory⟦T⟧
    type Enumerable⟦T⟧ = core.Enumerable⟦T⟧
    type Sequenceable⟦T⟧ = core.Sequenceable⟦T⟧
    type Sequence⟦T⟧ = core.Sequence⟦T⟧
    type List⟦T⟧ = core.List⟦T⟧
    type Set⟦T⟧ = core.Set⟦T⟧
    type Dictionary⟦K, T⟧ = core.Dictionary⟦K, T⟧
    type DictionaryFactory⟦K, T⟧ = core.DictionaryFactory⟦K, T⟧
    type Array⟦T⟧ = core.Array⟦T⟧
    type Binding⟦K, T⟧ = core.Binding⟦K, T⟧

    method abstract -> None is yielding { core.SubobjectResponsibility.raise "an abstract method was not overridden" }
    method required -> None is yielding { core.SubobjectResponsibility.raise "a required method was not supplied" }

    method DialectError -> ExceptionKind is yielding { core.DialectError }
    method RuntimeError -> ExceptionKind is yielding { core.RuntimeError }
    method SubobjectResponsibility -> ExceptionKind is yielding { core.SubobjectResponsibility }
    method UnimplementedMethod -> ExceptionKind is yielding { core.UnimplementedMethod }

    // Given `iterator`, these supply the other methods of a Collection, and of an Enumerable.
    trait collection⟦T⟧ is yielding { use core.collectionMethods }
    trait enumerable⟦T⟧ is yielding { use core.enumerableMethods }

    // Given `size` and `at(_)`, this supplies the other methods of a Sequence.
    trait indexable⟦T⟧ is yielding { use core.indexedMethods }

    method AndPattern(left: Pattern, right: Pattern) -> Pattern is yielding { core.patternOfBoth(left, right) }
    method OrPattern(left: Pattern, right: Pattern) -> Pattern is yielding { core.patternOfEither(left, right) }
    method NotPattern(negated: Pattern) -> Pattern is yielding { core.patternOfNot(negated) }

    // What older programs write where they mean `Self`. It is not checked.
    type SelfType is yielding = Unknown
}
