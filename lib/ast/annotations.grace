// The rules by which the teaching dialects ask for types. Each method complains, or answers `done`.

import "ast" as ast
import "errormessages" as errormessages

method requireTypeOfVariable(declaration: ast.AstNode) -> Done {
    if (false ≠ declaration.dtype) then { return done }
    def keyword = if (declaration.kind == "vardec") then { "var" } else { "def" }
    def name = declaration.nameString
    errormessages.syntaxError "the {keyword} '{name}' needs a type" atRange(declaration.name)
        withHelp "write it after the name, as in `{keyword} {name}: {likelyTypeOf(declaration.value)}`"
}

// A parameter that is `_` is not used, so its type would say nothing.
method requireTypesOfParameters(owner: ast.AstNode) -> Done {
    owner.parametersDo { parameter ->
        if ((false == parameter.dtype) && parameter.wildcard.not) then {
            errormessages.syntaxError "the parameter '{parameter.value}' needs a type" atRange(parameter)
                withHelp "write it after the name, as in `{parameter.value}: Number`"
        }
    }
}

// The names in `alias` and `exclude` clauses only refer to methods that are declared elsewhere.
method requireTypesInSignature(signature: ast.AstNode) -> Done {
    if (["alias", "inherit"].contains(signature.parent.kind)) then { return done }
    requireTypesOfParameters(signature)
    if ((false ≠ signature.dtype) || signature.parent.isTrait) then { return done }
    def noun = if (signature.parent.isClass) then { "class" } else { "method" }
    def example = if (signature.parent.isClass) then { "`-> Object`" } else { "`-> Number`, or `-> Done` for none" }
    errormessages.syntaxError "the {noun} '{signature.canonicalName}' needs a return type" atRange(signature)
        withHelp "write the type of its result after this, such as {example}"
}

method likelyTypeOf(value) is confidential {
    if (false == value) then { return "Number" }
    match (value.kind)
        case { "string" -> "String" }
        case { "num" -> "Number" }
        case { "sequence" -> "Sequence" }
        else { if (["true", "false"].contains(value.source)) then { "Boolean" } else { "Object" } }
}
