// A guard fails in a parent's initialiser, while the object is half made and not yet allocated.
var made := 0
var leaked
class base(x) {
    def itself is public = self
    def first is public = made
    made := made + 1
    def doubled is public = x * 2
    if (x < 0) then {
        leaked := self
        self.last
    }
}
class derived(x, y) {
    inherit base(x)
    use identityEquality
    def last is public = doubled + y
}
method summary(x, y) {
    def it = derived(x, y)
    [it.first, it.doubled, it.last, it.itself == it]
}

for (1..2000) do { n -> summary(n, n) }
print(summary(0.25, 1))     // expect: [2000, 0.5, 1.5, true]
print(summary(1, 0.25))     // expect: [2001, 2, 2.25, true]
try { summary(-3, 1) } catch { problem -> print(problem.exception) }   // expect: UninitializedVariable
print(leaked.doubled)       // expect: -6
print(made)                 // expect: 2003
