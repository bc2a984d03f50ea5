trait cat { method speak { } }
trait dog { method speak { } }
print "never printed"
object { use cat; use dog }  // expect rejected: two traits supply speak
