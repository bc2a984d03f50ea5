// The checker of the dialect beginningStudent: types, the case of names, purpose statements, and no square brackets.

import "ast" as ast
import "ast/annotations" as annotations
import "errormessages" as errormessages
import "unicode" as unicode

class checker -> Object {
    inherit ast.baseVisitor

    method visitSequence(brackets: ast.AstNode) -> Boolean {
        def elements = brackets.source.substringFrom 2 to(brackets.source.size - 1).trim
        def kind = collectionMadeOf(brackets)
        def instead = if (elements.isEmpty) then { "{kind}.empty" } elseif { elements.size > 40 } then {
            "{kind}(...)"
        } else {
            "{kind}({elements})"
        }
        errormessages.syntaxError "this dialect has no square brackets" atRange(brackets) withHelp "write `{instead}`"
    }

    method visitDefDec(declaration: ast.AstNode) -> Boolean {
        requireLowerCase(declaration.name) of "def"
        true
    }

    method visitVarDec(declaration: ast.AstNode) -> Boolean {
        requireLowerCase(declaration.name) of "var"
        annotations.requireTypeOfVariable(declaration)
        true
    }

    method visitTypeDec(declaration: ast.AstNode) -> Boolean {
        requireUpperCase(declaration.name)
        true
    }

    method visitTypeParameters(parameters: ast.AstNode) -> Boolean {
        parameters.params.do { each -> requireUpperCase(each) }
        true
    }

    method visitBlock(block: ast.AstNode) -> Boolean {
        block.parametersDo { each -> requireLowerCase(each) of "parameter" }
        annotations.requireTypesOfParameters(block)
        true
    }

    method visitMethodSignature(signature: ast.AstNode) -> Boolean {
        requireLowerCase(signature.name) of "method"
        signature.parametersDo { each -> requireLowerCase(each) of "parameter" }
        annotations.requireTypesInSignature(signature)
        if (signature.parent.isMethod) then { requirePurposeOf(signature.parent) }
        true
    }
}

// For `list [1, 2]` it is "list".
method collectionMadeOf(brackets) is confidential {
    def owner = brackets.parent
    if ((owner.kind == "requestpart") && { ["list", "set", "dictionary"].contains(owner.name) }) then {
        owner.name
    } else {
        "sequence"
    }
}

// Operators, and the letters of scripts that have no case, are right either way.
method requireLowerCase(name) of(noun) is confidential {
    if (unicode.inCategory(name.value, "Lu").not) then { return done }
    errormessages.syntaxError "the name of a {noun} must start with a lower-case letter" atRange(name)
        withHelp "write `{name.value.first.asLower}{name.value.substringFrom 2}`; capitals are for types"
}

method requireUpperCase(name) is confidential {
    if (unicode.inCategory(name.value, "Ll").not) then { return done }
    errormessages.syntaxError "the name of a type must start with an upper-case letter" atRange(name)
        withHelp "write `{name.value.first.asUpper}{name.value.substringFrom 2}`"
}

method requirePurposeOf(declaration) is confidential {
    def name = declaration.canonicalName
    if (false == declaration.comments) then {
        errormessages.syntaxError "'{name}' needs a purpose statement" atRange(declaration.name)
            withHelp "begin its body with a comment, `// ...`, that says what it does"
    }
    def words = wordsOf(declaration.comments.value)
    declaration.parametersDo { parameter ->
        if (parameter.wildcard.not && words.contains(parameter.value.asLower.replace "'" with "").not) then {
            errormessages.syntaxError "the purpose statement of '{name}' does not mention '{parameter.value}'"
                atRange(parameter) withHelp "say in the comment what this parameter is for"
        }
    }
    if (declaration.isClass || declaration.isTrait || { ["Done", "None"].contains(declaration.dtype.source) }) then {
        return done
    }
    if (words.anySatisfy { word -> speaksOfResult(word) }.not) then {
        errormessages.syntaxError "the purpose statement of '{name}' does not say what it returns"
            atRange(declaration.comments) withHelp "say so with a word such as \"returns\" or \"answers\""
    }
}

method speaksOfResult(word) is confidential {
    ["return", "answer", "result", "give", "yield", "produce"].anySatisfy { stem -> word.startsWith(stem) }
}

method wordsOf(text) is confidential {
    def spaced = text.asLower.fold { kept, each ->
        kept ++ (if (unicode.isLetter(each) || unicode.isNumber(each) || (each == "_")) then { each } else { " " })
    } startingWith ""
    set(spaced.split " ")
}
