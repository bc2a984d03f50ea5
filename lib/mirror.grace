// Reflection: the methods of an object, requests by name, and fields that are not yet initialised.

type Mirror = EqualityObject & interface {
    subject -> Unknown
    methodNames -> Sequence⟦String⟧
    confidentialMethodNames -> Sequence⟦String⟧
    allMethodNames -> Sequence⟦String⟧
    methods -> Sequence⟦MethodMirror⟧
    onMethod(name: String) -> MethodMirror
    uninitialisedDefs -> Sequence⟦FieldMirror⟧
    ilk -> String
    definitionName -> String
    definitionModule -> String
    definitionLine -> Number
    whenNoMethodDo(handler: Function3⟦String, Sequence, Unknown, Unknown⟧) -> Done
}

type MethodMirror = EqualityObject & interface {
    subject -> Unknown
    name -> String
    isPublic -> Boolean
    isConfidential -> Boolean
    partCount -> Number
    paramCounts -> Sequence⟦Number⟧
    numberOfParams -> Number
    paramNames -> Sequence⟦String⟧
    paramTypes -> Unknown
    returnType -> Unknown
    numberOfTypeParams -> Number
    typeParamNames -> Sequence⟦String⟧
    requestWithArgs(arguments: Collection) -> Unknown
}

type FieldMirror = interface {
    name -> String
    value -> Unknown
    bindEarly(placeholder: Object) -> Done
}

method initialModuleName -> String { primitive.mainModuleName }

// Imports a module whose name is known only now. It is sought as an import of the main module would be.
method loadModule(name: String) -> Unknown { primitive.importModule(name) }

method isTheSame(left: Object, right: Object) -> Boolean {
    if (primitive.isString(left)) then { left == right } else { primitive.identical(left, right) }
}

// The name may be canonical, as `at(_)put(_)` is, or numeric, as `at(1)put(1)` is.
method numberOfParameters(methodName: String) -> Number {
    countsIn(methodName).fold { total, each -> total + each } startingWith 0
}

// Usually a field that overrides another shares its slot, so the parent's initialiser sees its own
// value there. In the heirs of an object that uses this trait, it has a slot of its own.
trait separateFields {
    method keepsOverridingFieldsApart -> Boolean is confidential { true }
}

class reflect(reflectee: Object) -> Mirror {
    use equality

    method subject -> Unknown { reflectee }
    method methodNames -> Sequence⟦String⟧ { primitive.methodNames(reflectee, true) }
    method confidentialMethodNames -> Sequence⟦String⟧ { primitive.methodNames(reflectee, false) }
    method allMethodNames -> Sequence⟦String⟧ { sequence((methodNames ++ confidentialMethodNames).sorted) }
    method methods -> Sequence⟦MethodMirror⟧ { sequence(methodNames.map { each -> onMethod(each) }) }
    method onMethod(name: String) -> MethodMirror { mirrorOnMethod(name) of(reflectee) }

    method request(name: String) withArgs(arguments: Collection) -> Unknown is yielding {
        onMethod(name).requestWithArgs(arguments)
    }

    // In the order of their initialisers. An overridden `def` that keeps its own slot is among them.
    method uninitialisedDefs -> Sequence⟦FieldMirror⟧ {
        sequence(primitive.uninitialisedDefs(reflectee).map { each -> field(each.first) at(each.second) of(reflectee) })
    }

    // The name of the `def`, class or trait that made the object, or of its kind if it is built in.
    method definitionName -> String {
        def description = primitive.describe(reflectee)
        def hasArticle = description.startsWith "a " || description.startsWith "an "
        if (hasArticle) then { description.substringFrom(description.indexOf " " + 1) } else { description }
    }

    method definitionModule -> String { primitive.definitionPlace(reflectee).at 1 ifAbsent { "built-in library" } }
    method definitionLine -> Number { primitive.definitionPlace(reflectee).at 2 ifAbsent { 0 } }

    // The same for all the objects of one object constructor.
    method ilk -> String {
        def place = if (definitionLine == 0) then { "built-in" } else { "{definitionModule}-{definitionLine}" }
        "{definitionName}-{place}"
    }

    // The handler takes the name, the arguments and the receiver of any request that the object has no
    // method for. The object then lives as long as the program.
    method whenNoMethodDo(handler: Function3⟦String, Sequence, Unknown, Unknown⟧) -> Done {
        handlers.at(self) put(handler)
        primitive.referRefusalsTo(outer)
    }

    method ==(other: Object) -> Boolean { Mirror.matches(other) && { isTheSame(reflectee, other.subject) } }
    method hash -> Number { primitive.identityHash(reflectee) }
    method asString -> String { "a mirror on {primitive.describe(reflectee)}" }
}

once method handlers is confidential { dictionary.empty }

// The runtime requests this in place of raising NoSuchMethod, once there is any handler.
method refusalBy(receiver) of(methodName) with(arguments) saying(message) is confidential {
    def handler = handlers.at(reflect(receiver)) ifAbsent { NoSuchMethod.raise(message) }
    handler.apply(methodName, arguments, receiver)
}

class mirrorOnMethod(methodName) of(reflectee) is confidential {
    use equality

    def details = primitive.methodDetails(reflectee, methodName)

    method subject -> Unknown { reflectee }
    method name -> String { methodName }
    method isPublic -> Boolean { details.first }
    method isConfidential -> Boolean { isPublic.not }
    method paramNames -> Sequence⟦String⟧ { details.second }
    method typeParamNames -> Sequence⟦String⟧ { details.third }
    method numberOfTypeParams -> Number { typeParamNames.size }
    method numberOfParams -> Number { paramCounts.fold { total, each -> total + each } startingWith 0 }
    method paramCounts -> Sequence⟦Number⟧ { rememberedCountsIn(methodName) }
    method partCount -> Number { paramCounts.size }

    // For a method with type parameters, these two answer a function from the type arguments.
    method paramTypes -> Unknown {
        signatureGiving { types -> sequence((1..paramNames.size).map { i -> types.at(i) }) }
    }

    method returnType -> Unknown { signatureGiving { types -> types.last } }

    // The arguments may be followed by all of the type arguments.
    method requestWithArgs(arguments: Collection) -> Unknown {
        def given = sequence(arguments)
        def wanted = numberOfParams
        if ((given.size ≠ wanted) && (given.size ≠ (wanted + numberOfTypeParams))) then {
            RequestError.raise "{methodName} requires {wanted} arguments, but was given {given.size}"
        }
        primitive.performWithTypes(reflectee, methodName, given)
    }

    method ==(other: Object) -> Boolean {
        MethodMirror.matches(other) && { (methodName == other.name) && isTheSame(reflectee, other.subject) }
    }

    method hash -> Number { hashCombine(primitive.identityHash(reflectee), methodName.hash) }
    method asString -> String { "a mirror on {methodName} of {primitive.describe(reflectee)}" }

    method signatureGiving(selection) is confidential {
        def instantiate = { typeArguments -> selection.apply(typesGiven(typeArguments)) }
        if (numberOfTypeParams == 0) then { return instantiate.apply [] }
        object {
            method apply(first: Type, *rest: Type) -> Unknown { instantiate.apply([first] ++ rest) }
            method asString -> String { "a function of the type arguments of {methodName}" }
        }
    }

    // The types of the parameters, and then of the result.
    method typesGiven(typeArguments) is confidential {
        if (typeArguments.size ≠ numberOfTypeParams) then {
            def wanted = "{numberOfTypeParams} type arguments"
            RequestError.raise "{methodName} requires {wanted}, but was given {typeArguments.size}"
        }
        typeArguments.keysAndValuesDo { index, each ->
            if (Type.matches(each).not) then {
                RequestError.raise "argument {index}, {each.asDebugString}, is not a type"
            }
        }
        def declared = primitive.declaredTypes(reflectee, methodName, typeArguments)
        if (declared.isEmpty) then { sequence((0..paramNames.size).map { _ -> Unknown }) } else { declared }
    }
}

// Every request through a mirror needs these, and a program has only so many methods.
once method rememberedCountsIn(methodName) is confidential { countsIn(methodName) }

method countsIn(methodName) is confidential {
    def parts = methodName.split "("
    if (parts.size ≤ 1) then { return [0] }
    parts.removeFirst
    sequence(parts.map { part ->
        def inside = part.substringFrom 1 to(part.indexOf ")" - 1)
        if (inside.startsWithDigit) then { inside.asNumber } else { inside.filter { each -> each == "_" }.size }
    })
}

class field(fieldName) at(slot) of(reflectee) is confidential {
    method name -> String { fieldName }
    method value -> Unknown { primitive.fieldAt(reflectee, slot) }

    // Gives the field a value until its own initialiser runs. Only objects of the same layout lose the
    // compiler's assumption that a `def` never changes.
    method bindEarly(placeholder: Object) -> Done { primitive.bindFieldEarly(reflectee, slot, placeholder) }

    method asString -> String { "a mirror on the field {fieldName}" }
}
