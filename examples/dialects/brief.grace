// A dialect in which no method has more than three statements.
dialect "none"
import "ast" as ast
import "errormessages" as errormessages
import "standardBundle" as standardBundle
use standardBundle.open

def thisDialect is public = object {
    method parseChecker(module) {
        module.accept(object {
            inherit ast.baseVisitor
            method visitMethodDec(declaration) {
                if (declaration.body.size > 3) then {
                    errormessages.syntaxError "{declaration.canonicalName} is too long" atRange(declaration.body.fourth)
                        withHelp "move the rest into another method"
                }
                true   // Go on into the children of this node.
            }
        })
    }
}
