// The standard dialect, in which every variable, parameter and result must be given a type.

dialect "none"
import "ast" as ast
import "ast/annotations" as annotations
import "standardBundle" as standardBundle

use standardBundle.open

def thisDialect: Object is public = object {
    method parseChecker(module: ast.AstNode) -> Done { module.accept(checker) }
}

class checker is confidential {
    inherit ast.baseVisitor

    method visitDefDec(declaration: ast.AstNode) -> Boolean {
        annotations.requireTypeOfVariable(declaration)
        true
    }

    method visitVarDec(declaration: ast.AstNode) -> Boolean {
        annotations.requireTypeOfVariable(declaration)
        true
    }

    method visitMethodSignature(signature: ast.AstNode) -> Boolean {
        annotations.requireTypesInSignature(signature)
        true
    }

    method visitBlock(block: ast.AstNode) -> Boolean {
        annotations.requireTypesOfParameters(block)
        true
    }
}
