// Packed arrays: a fixed number of doubles, 32-bit integers or bytes, side by side in memory.

type PackedArray = Sequenceable⟦Number⟧ & EqualityObject & interface {
    at(index: Number) put(element: Number) -> PackedArray
    fill(element: Number) -> PackedArray
    copy -> PackedArray
}

type PackedFactory = interface {
    new(count: Number) -> PackedArray
    withAll(elements: Collection⟦Number⟧) -> PackedArray
    <<(source: Collection⟦Number⟧) -> PackedArray
}

primitive.defineBehaviour("Doubles", doublesBehaviour)
primitive.defineBehaviour("Integers", integersBehaviour)
primitive.defineBehaviour("Bytes", bytesBehaviour)

def doubles: PackedFactory is public = factory "doubles" making { count -> primitive.newDoubles(count) }
def integers: PackedFactory is public = factory "integers" making { count -> primitive.newIntegers(count) }
def bytes: PackedFactory is public = factory "bytes" making { count -> primitive.newBytes(count) }

class factory(name: String) making(zeros: Function1) -> PackedFactory is confidential {
    method new(count: Number) -> PackedArray {
        if (core.isWhole(count) && { count ≥ 0 }) then { return zeros.apply(count) }
        RequestError.raise "the size of a packed array must be a whole number, not {core.excerptOf(count)}"
    }

    method withAll(elements: Collection⟦Number⟧) -> PackedArray {
        def source = if (primitive.isList(elements)) then { elements } else { core.listOf(elements) }
        def result = zeros.apply(source.size)
        for (1..source.size) do { index -> result.at(index) put(source.at(index)) }
        result
    }

    method <<(source: Collection⟦Number⟧) -> PackedArray { withAll(source) }
    method asString -> String { "the packed.{name} factory" }
}

trait packedMethods is confidential {
    use core.sequenceMethods
    method name -> String is required, confidential
    method range -> String is required, confidential

    method size -> Number { primitive.packedSize(self) }
    method at(index: Number) -> Number is primitive "packedAt" { core.badIndex(index) into(self) }

    method at(index: Number) put(element: Number) -> PackedArray is primitive "packedAtPut" {
        if ((core.isIndex(index) upTo(size)).not) then { core.badIndex(index) into(self) }
        if (primitive.isNumber(element).not) then { core.value(element) failsType(Number) role "the element" }
        // Integers have no negative zero, but it is whole, and as ordinary as `0 * -1`.
        if (element == 0) then { return self.at(index) put 0 }
        RequestError.raise "packed {name} are {range}, and cannot hold {element.asDebugString}"
    }

    method fill(element: Number) -> PackedArray {
        for (1..size) do { index -> self.at(index) put(element) }
        self
    }

    method copy -> PackedArray { primitive.packedCopy(self) }
    method asString -> String { "{name} {core.textOf(self)}" }
    method asDebugString -> String { "{name} {core.debugTextOf(self)}" }
}

trait doublesBehaviour is confidential {
    use packedMethods
    method name -> String is confidential { "doubles" }
    method range -> String is confidential { "any numbers" }
}

trait integersBehaviour is confidential {
    use packedMethods
    method name -> String is confidential { "integers" }
    method range -> String is confidential { "whole numbers from -2147483648 to 2147483647" }
}

trait bytesBehaviour is confidential {
    use packedMethods
    method name -> String is confidential { "bytes" }
    method range -> String is confidential { "whole numbers from 0 to 255" }
}
