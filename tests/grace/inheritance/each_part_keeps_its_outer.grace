class family(surname) {
    class member { method inheritedName { surname } }
}
class marriedInto(surname) {
    inherit family "Byron".member
    method ownName { surname }
}
def ada = marriedInto "King"
print "{ada.inheritedName} {ada.ownName}"  // expect: Byron King
