// A body reads a part without parameters by its word.
method open(path) ?readOnly() *verbose() (text() | binary()) { "{path} {readOnly} {verbose} {text} {binary}" }
print(open "a" text())                                      // expect: a false 0 true false
print(open "b" readOnly() verbose() verbose() binary())     // expect: b true 2 false true

method walk(start) *(up() | down()) { up.fold { sum, isUp -> if (isUp) then { sum + 1 } else { sum - 1 } } startingWith(start) }
print(walk 10 up() down() down())                           // expect: 9

method sort(items) ?(rising() | falling()) +again() { [rising, falling, again] }
print(sort [] again())                                      // expect: [false, false, 1]
print(sort [] falling() again() again())                    // expect: [false, true, 2]

method tune(key) *(note(pitch) ?loud() *dot()) ?(coda(bars) *faster()) { "{pitch} {loud} {dot} {faster}" }
print(tune "C" note 1 dot() dot() note 2 loud())            // expect: [1, 2] [false, true] [2, 0] 0
print(tune "C" coda 4 faster())                             // expect: [] [] [] 1

method twice(x) (here(a) ?now() | there(b) ?now()) { now }
print [twice 0 here 1, twice 0 there 1 now()]               // expect: [false, true]

method gather(first, *rest) ?all() ?all(n) { [rest, all, n] }
print(gather(1, 2) all 3)                                   // expect: [[2], false, [3]]

// Blocks and objects capture a flag, an alias keeps it, and it is part of a memo's key.
class counter(start) ?downwards() {
    method step { if (downwards) then { -1 } else { 1 } }
    method say(word) ?twiceOver() { { if (twiceOver) then { word ++ word } else { word } }.apply }
}
def heir = object {
    inherit counter 0 downwards() alias repeated(_) = say(_)
    method test { repeated "ha" twiceOver() }
}
print "{heir.step} {heir.test}"                             // expect: -1 haha

once method cached(x) ?negated() { if (negated) then { -x } else { x } }
print [cached 1, cached 1 negated(), cached 1]              // expect: [1, -1, 1]

method generic⟦T⟧(x: T) ?shown() { [T, shown] }
print [generic⟦Number⟧ 1 shown(), generic 1]                // expect: [[type Number, true], [type Unknown, false]]

// Any other meaning of the word comes first, and a prime gets past it.
def quiet = "the module's"
method hidden(x) ?quiet() ?own() {
    def own = "a temporary"
    [quiet, quiet', own, own']
}
print(hidden 0 quiet())                                     // expect: [the module's, true, a temporary, false]

class late(parent) {
    inherit parent.new
    method ask(x) ?step() ?free() { [step, step', free] }
}
print(late(object { class new { method step { "inherited" } } }).ask 0 free())  // expect: [inherited, false, true]

var total := 0
method add(n) ?double() *plusOne() { total := total + (if (double) then { 2 * n } else { n }) + plusOne }
repeat 5000 times {
    add 1
    add 1 double() plusOne() plusOne()
}
print(total)                                                // expect: 25000
