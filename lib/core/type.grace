// Types at run time.
//
// A type is a choice among *alternatives*, each of which lists signatures: an interface has one alternative, a
// variant has several, and `None` has none. Matching and conformance are shallow: they look only at method names.
// The runtime decides `matches(_)` from a shape made of those names, and remembers the answer for each layout.

type Type⟦T⟧ = Pattern & EqualityObject & interface {
    name -> String
    isNone -> Boolean
    isInterface -> Boolean
    interfaces -> Sequence⟦Interface⟧
    subject -> Type
    +(other: Type) -> Type
    -(other: Type) -> Type
    <:(other: Type) -> Boolean
    :>(other: Type) -> Boolean
    :=:(other: Type) -> Boolean
}

type Interface⟦T⟧ = Type⟦T⟧ & interface {
    methodNames -> Sequence⟦String⟧
    methodAt(name: String) -> Signature
    methods -> Dictionary⟦String, Signature⟧
}

once method None -> Type { named "None" parameters "" like(typeWith [] spelt { "" }) }

once method unknownType -> Type { named "Unknown" parameters "" like(interfaceOf []) }

method selfTypeOf(receiver: Object) -> Type {
    def names = primitive.publicMethodNames(receiver)
    named "Self" parameters "" like(interfaceOf(sequenceOf(names.map { each -> untypedSignature(each) })))
}

method interfaceOf(signatures: Sequence) -> Type {
    typeWith [signatures] spelt { "interface \{ {joined(methodNamesIn(signatures)) by "; "} \}" }
}

// A type keeps the first name that it is given. A pattern that is not a type has no name to take.
// `parameters` has the names of the type parameters, with a space between each two.
method typeNamed(name: String) parameters(parameters: String) definedBy(definition: Function0) -> Pattern {
    def defined = definition.apply
    if (primitive.isType(defined).not || { primitive.typeDetails(defined).isNamed }) then { return defined }
    named(name) parameters(parameters) like(defined)
}

method named(name: String) parameters(parameters: String) like(original: Type) -> Type is confidential {
    primitive.newType(primitive.typeShape(original), typeDetails(alternativesOf(original), { name }, true, parameters))
}

method typeWith(alternatives: Sequence) spelt(spelling: Function0⟦String⟧) -> Type is confidential {
    def nameLists = primitive.newList
    for (1..alternatives.size) do { choice ->
        def signatures = alternatives.at(choice)
        def names = primitive.newList
        for (1..signatures.size) do { index -> names.add(signatures.at(index).at(1)) }
        nameLists.add(primitive.sequenceFromList(names))
    }
    def shape = primitive.newShape(primitive.sequenceFromList(nameLists))
    primitive.newType(shape, typeDetails(alternatives, spelling, false, ""))
}

class typeDetails(givenAlternatives: Sequence, spelling: Function0⟦String⟧, isDeclared: Boolean, parameters: String) {
    def alternatives: Sequence is public = givenAlternatives
    def isNamed: Boolean is public = isDeclared
    // Triples of an operator, a right operand and the result.
    def combinations = primitive.newList

    method name -> String { spelling.apply }

    method parameterNames -> Sequence⟦String⟧ {
        if (parameters == "") then { [] } else { sequenceOf(parameters.split " ") }
    }

    // An annotation such as `Number | String` is evaluated at every check, so recent results are kept.
    method combined(operator: String, operand: Type) by(combine: Function0⟦Type⟧) -> Type {
        for (1..combinations.size) do { index ->
            def known = combinations.at(index)
            if (primitive.identical(known.at(2), operand) && (known.at(1) == operator)) then { return known.at(3) }
        }
        def result = combine.apply
        if (combinations.add [operator, operand, result].size > 16) then { combinations.removeFirst }
        result
    }
}

method alternativesOf(owner: Type) -> Sequence is confidential { primitive.typeDetails(owner).alternatives }

// An alternative may repeat a name, when it is the intersection of interfaces that share it.
method nameSetOf(signatures: Sequence) -> Set⟦String⟧ is confidential {
    hashedSet.addAll(signatures.map { each -> each.first })
}

method methodNamesIn(signatures: Sequence) -> Sequence⟦String⟧ is confidential {
    sequenceOf(nameSetOf(signatures).sorted)
}

method spellingOf(left: Type, operator: String, right: Type) -> Function0⟦String⟧ is confidential {
    { "{operandText(left) beside(operator)} {operator} {operandText(right) beside(operator)}" }
}

method operandText(operand: Type) beside(operator: String) -> String is confidential {
    def isBare = (operator == "|") || operand.isInterface || primitive.typeDetails(operand).isNamed
    if (isBare) then { operand.name } else { "({operand.name})" }
}

trait typeBehaviour {
    use equality

    method matches(candidate: Object) -> Boolean { primitive.typeMatches(self, candidate) }
    method name -> String { primitive.typeDetails(self).name }
    method typeParameterNames -> Sequence⟦String⟧ is yielding { primitive.typeDetails(self).parameterNames }
    method isType -> Boolean { true }
    method isNone -> Boolean { alternativesOf(self).size == 0 }
    method isInterface -> Boolean { alternativesOf(self).size == 1 }
    method subject -> Type { self }
    method prefix¬ -> Pattern { patternOfNot(self) }

    method &(other: Pattern) -> Pattern {
        if (primitive.isType(other).not) then { return patternOfBoth(self, other) }
        primitive.typeDetails(self).combined("&", other) by {
            def products = primitive.newList
            alternativesOf(self).do { left -> alternativesOf(other).do { right -> products.add(left ++ right) } }
            typeWith(sequenceOf(products)) spelt(spellingOf(self, "&", other))
        }
    }

    method |(other: Pattern) -> Pattern {
        if (primitive.isType(other).not) then { return patternOfEither(self, other) }
        primitive.typeDetails(self).combined("|", other) by {
            typeWith(alternativesOf(self) ++ alternativesOf(other)) spelt(spellingOf(self, "|", other))
        }
    }

    // The methods that the two types have in common.
    method +(other: Type) -> Type {
        def choices = alternativesOf(self) ++ alternativesOf(checkedType(other) for "+")
        if (choices.isEmpty) then { return self }
        def common = choices.fold { kept, choice ->
            def names = nameSetOf(choice)
            sequenceOf(kept.filter { each -> names.contains(each.first) })
        } startingWith(choices.first)
        typeWith [common] spelt(spellingOf(self, "+", other))
    }

    method -(other: Type) -> Type {
        if ((checkedType(other) for "-").isInterface.not) then {
            TypeError.raise "the right-hand argument of - is {other.name}, which is not an interface"
        }
        def unwanted = nameSetOf(alternativesOf(other).first)
        def remainders = alternativesOf(self).map { choice ->
            sequenceOf(choice.filter { each -> unwanted.contains(each.first).not })
        }
        typeWith(sequenceOf(remainders)) spelt(spellingOf(self, "-", other))
    }

    method <:(other: Type) -> Boolean {
        primitive.typeConforms(self, checkedType(other) for "<:") || primitive.identical(self, Unknown)
    }

    method :>(other: Type) -> Boolean { (checkedType(other) for ":>") <: self }
    method :=:(other: Type) -> Boolean { (self <: other) && { other <: self } }

    // Matching differs from conformance only in the types within signatures, which play no part at run time.
    method <*(other: Type) -> Boolean { self <: other }
    method *>(other: Type) -> Boolean { self :> other }

    // `Unknown` conforms both ways to every type, but is equal only to itself.
    method ==(other: Object) -> Boolean {
        if (primitive.identical(self, other)) then { return true }
        if (primitive.identical(self, Unknown) || primitive.identical(other, Unknown)) then { return false }
        primitive.isType(other) && { self :=: other }
    }

    // Equal types may differ in their alternatives and in the spelling of generalised names, but not in the
    // first words that all their alternatives have.
    method hash -> Number {
        if (isNone) then { return 0 }
        def words = alternativesOf(self).map { choice ->
            hashedSet.addAll(choice.map { each -> each.first.split "(".first })
        }
        words.fold { common, each -> common ** each } startingWith(words.first).hash
    }

    method interfaces -> Sequence⟦Interface⟧ {
        if (isInterface) then { [self] } else { sequenceOf(alternativesOf(self).map { each -> interfaceOf(each) }) }
    }

    method methodNames -> Sequence⟦String⟧ { methodNamesIn(signaturesOf(self) for "methodNames") }

    method methodAt(selector: String) -> Signature {
        def found = (signaturesOf(self) for "methodAt(_)").filter { each -> each.first == selector }
        if (found.isEmpty) then { NoSuchObject.raise "{name} does not have a method {selector}" }
        signatureOf(sequenceOf(found))
    }

    method methods -> Dictionary⟦String, Signature⟧ {
        hashedDictionary.addAll(methodNames.map { each -> each::self.methodAt(each) })
    }

    method asString -> String { "type {name}" }

    method asDebugString -> String {
        if (name.startsWith "interface ") then { return name }
        if (isInterface) then { "interface {name}" } else { "type {name}" }
    }
}

method checkedType(operand: Object) for(operator: String) -> Type is confidential {
    if (primitive.isType(operand)) then { return operand }
    TypeError.raise "the right-hand argument of {operator} is {excerptOf(operand)}, which is not a type"
}

method signaturesOf(owner: Type) for(selector: String) -> Sequence is confidential {
    if (owner.isInterface) then { return alternativesOf(owner).first }
    NoSuchMethod.raise "no method {selector} on {owner}, which is not a single interface"
}
