// The default `asString` names the class, with the object that declares it.
class igloo { }
def polar = object { class bear(name) { } }
print(object { })         // expect: an object
print(igloo)              // expect: an igloo
print(polar)              // expect: a polar
print(polar.bear "Knut")  // expect: a polar.bear
print(self)               // expect: the "descriptions" module
