// The types of the source language.

import "diagnostics" as diagnostics
import "text" as text

class baseType {
    use identityEquality
    method describe is required
    method isUnknown { false }
    method hasLength { false }
    method isComparable { false }
    method sameAs(other) { self == other }
    method accepts(other) { other.isUnknown || { sameAs(other) } }
    method refuse(what) { diagnostics.CheckError.raise "{describe} {what}" }
    method elementType { refuse "has no elements" }
    method fieldType(wanted) { refuse "has no field {wanted}" }
    method ordinalOf(wanted) { refuse "has no member {wanted}" }
    method resultFor(actualTypes) { refuse "cannot be called" }
}

// The type of a faulty expression. It fits everywhere, so that a fault is reported once.
class unknownType {
    inherit baseType
    method describe { "?" }
    method isUnknown { true }
    method hasLength { true }
    method isComparable { true }
    method accepts(other) { true }
    method elementType { self }
    method fieldType(wanted) { self }
    method resultFor(actualTypes) { self }
}

class nominalType(name') {
    inherit baseType
    def name is public = name'
    method describe { name }
}

class scalarType(name') {
    inherit nominalType(name')
    method isComparable { true }
}

class stringType {
    inherit scalarType "string"
    method hasLength { true }
}

class enumType(name', members') {
    inherit scalarType(name')
    def members is public = members'
    method ordinalOf(wanted) {
        if (!members.contains(wanted)) then { refuse "has no member {wanted}" }
        members.indexOf(wanted) - 1
    }
}

class recordType(name') {
    inherit nominalType(name')
    def fieldTypes = dictionary.empty
    def offsets = dictionary.empty
    method addField(fieldName, itsType) {
        offsets.at(fieldName) put(offsets.size * 8)
        fieldTypes.at(fieldName) put(itsType)
    }
    method fieldType(wanted) { fieldTypes.at(wanted) ifAbsent { refuse "has no field {wanted}" } }
    method offsetOf(wanted) { offsets.at(wanted) }
    method byteSize { offsets.size * 8 }
}

type Container = interface { element }
type Callable = interface { parameters; result }

class arrayOf(element') {
    inherit baseType
    def element is public = element'
    method describe { "[{element.describe}]" }
    method hasLength { true }
    method elementType { element }
    method sameAs(other) {
        match (other)
            case { array: Container -> element.accepts(array.element) }
            else { false }
    }
}

class functionOf(parameters', result') {
    inherit baseType
    def parameters is public = parameters'
    def result is public = result'
    method describe {
        def described = parameters.map { each -> each.describe }
        "({text.commas(described)}) -> {result.describe}"
    }
    method takes(actualTypes) {
        if (actualTypes.size ≠ parameters.size) then { return false }
        for (parameters) and (actualTypes) do { formal, actual ->
            if (!formal.accepts(actual)) then { return false }
        }
        true
    }
    method sameAs(other) {
        match (other)
            case { that: Callable -> takes(that.parameters) && { result.accepts(that.result) } }
            else { false }
    }
    method resultFor(actualTypes) {
        if (!takes(actualTypes)) then { refuse "does not take these arguments" }
        result
    }
}

def unknown is public = unknownType
def int is public = scalarType "int"
def bool is public = scalarType "bool"
def string is public = stringType
