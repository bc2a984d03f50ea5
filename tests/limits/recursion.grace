// Each way of recursing gets at least 100,000 levels deep, and then raises StackOverflow.
import "mirror" as mirror

var depth := 0
method deeper { depth := depth + 1 }

method overflow(name) by(action) {
    depth := 0
    try {
        action.apply
    } catch { _: StackOverflow ->
        print(if (depth ≥ 100000) then { name } else { "{name} reached only {depth}" })
    }
}

method direct(n) { deeper; direct(n + 1) + 1 }
method throughBlock(n) { deeper; [1].do { step -> return throughBlock(n + step) } }
var cleanUps := 0
method throughTry {
    deeper
    try { throughTry } catch { _: BoundsError -> 0 } finally { cleanUps := cleanUps + 1 }
}
class nested { deeper; def inner = nested }
def endless = object {
    method asString { deeper; "<{self}>" }
    method ifTrue(yes) ifFalse(no) { deeper; if (self) then { 1 } }
    method reflect { deeper; mirror.reflect(self).onMethod "reflect".requestWithArgs [] }
}

overflow "method" by { direct 0 }
overflow "block" by { throughBlock 0 }
overflow "try" by { throughTry }
// The deepest few `finally` blocks may themselves find the stack full.
def hasCleanedUp = (0..1000).contains(depth - cleanUps)
overflow "constructor" by { nested }
overflow "asString" by { endless.asString }
overflow "condition" by { if (endless) then { 1 } }
overflow "mirror" by { endless.reflect }
if (hasCleanedUp) then { print "recovered" }
