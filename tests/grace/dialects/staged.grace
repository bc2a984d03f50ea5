// A dialect that reports each of its hooks.
dialect "none"
import "standardBundle" as standardBundle
use standardBundle.open

def thisDialect is public = object {
    method parseChecker(module) { print "parseChecker {module.name}" }
    method astChecker(module) { print "astChecker {module.name}" }
    method atStart(name) { print "atStart {name}" }
    method atEnd(module) { print "atEnd {module.answer}" }
    method atAbort { print "atAbort" }
}
