// The bundles of parts of the standard dialect have no name in common, so one module can use them all.
dialect "none"
import "basicTypesBundle" as basicTypes
import "equalityBundle" as equalities
import "pattern+typeBundle" as patterns
import "pointBundle" as points
import "standard" as standard
use basicTypes.open
use equalities.open
use patterns.open
use points.open

def corner: Point = point2Dx 1 y 2
def token: EqualityObject = object { use identityEquality }
def isSmall: Pattern = AndPattern(Number, NotPattern(>9))
standard.print [corner, token == token, isSmall.matches 3, Function0.matches { 1 }, binding.key 1 value 2]
// expect: [(1@2), true, true, true, 1::2]
