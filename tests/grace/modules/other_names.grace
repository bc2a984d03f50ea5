// Removing a variable of the environment, a request through a mirror, and the other name of `SyntaxError`.
import "mirror" as mirror
import "regularExpression" as regularExpression
import "sys" as sys

sys.environ.at "GRACE_FRUIT" put "fig"
repeat 2 times { sys.environ.remove "GRACE_FRUIT" }
print(sys.environ.contains "GRACE_FRUIT")                    // expect: false
print(mirror.reflect "abc".request "at(_)" withArgs [2])     // expect: b
try { regularExpression.fromString "(" } catch { _: regularExpression.RegExError -> print "bad" }  // expect: bad
