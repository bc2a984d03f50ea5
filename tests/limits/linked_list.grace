// The list is marked several times as it grows, which a recursive collector would not survive.
class node(givenNumber, givenRest) {
    def number is public = givenNumber
    def rest is public = givenRest
}

def length = 10000000
var chain := done
for (1..length) do { n -> chain := node(n, chain) }
var total := 0
repeat (length) times {
    total := total + chain.number
    chain := chain.rest
}
print(total)
