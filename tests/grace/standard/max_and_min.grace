// `max` requests `>` and `min` requests `<`, and of two equals each answers the second.
class ranked(label, rank') {
    def rank is public = rank'
    method >(other) { rank > other.rank }
    method <(other) { rank < other.rank }
    method asString { label }
}
print [max(ranked("a", 1), ranked("b", 1)), min(ranked("a", 1), ranked("b", 1))]  // expect: [b, b]

class onlyGreater(n') {
    def n is public = n'
    method >(other) { n > other.n }
}
class onlyLess(n') {
    def n is public = n'
    method <(other) { n < other.n }
}
print [max(onlyGreater 2, onlyGreater 1).n, max(onlyLess 1, onlyLess 2).n, max(onlyLess 3, onlyLess 2).n]
// expect: [2, 2, 3]
print [max(1, 2), max("b", "a"), min(1, 2)]  // expect: [2, b, 1]
