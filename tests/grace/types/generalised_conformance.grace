// One type conforms to another when it accepts every request that the other does.
type Mixed = interface { a(x) *(b(y) | c(z)) }
type Ordered = interface { a(x) *b(y) *c(z) }
type Plain = interface { a(x) b(y) c(z) }

print(Mixed <: Ordered)  // expect: true
print(Ordered <: Mixed)  // expect: false
print(Ordered <: Plain)  // expect: true
print(Plain :> Mixed)  // expect: true
print(Plain <: Ordered)  // expect: false

// The first option takes the `b`, so the second is never reached.
print(interface { a(x) (b(y) | b(v) c(z)) } <: Plain)  // expect: false

type Some = interface { a(x) +b(y) }
type OneAndMore = interface { a(x) b(y) *b(z) }
print(Some == OneAndMore)  // expect: true
print(Some.hash == OneAndMore.hash)  // expect: true

print(interface { sum(*terms) } <: interface { sum(x, y) })  // expect: true
print(interface { sum(x, *terms) } <: interface { sum(*terms) })  // expect: false

// Each side of an intersection keeps its promise, though the two have one prefix.
type WithB = interface { a(x) ?b(y) }
type WithC = interface { a(x) ?c(y) }
print((WithB & WithC) <: WithB)  // expect: true
print((WithB & WithC) <: WithC)  // expect: true
print((WithB | WithC) <: interface { a(x) })  // expect: true
print((WithB | WithC) <: WithB)  // expect: false
