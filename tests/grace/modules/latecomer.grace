print "loading"
method both(left, right) { left && right }
class maybe { method &&(other) { "perhaps" } }
