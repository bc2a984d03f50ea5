// A rope may be far deeper than any stack, and may use one part many times.
def left = "(" * 200
def right = ")" * 200
def seed = ("x" * 300) ++ ("y" * 300)

var appended := seed
var prepended := seed
var nested := seed
repeat 5000 times {
    appended := appended ++ right
    prepended := left ++ prepended
    nested := "{left}{nested}{right}"
}
print [appended.size, appended.indexOf ")", prepended.indexOf "y"]  // expect: [1000600, 601, 1000301]
print [nested.size, nested.substringFrom 1000300 size 2, nested == (prepended ++ appended.substringFrom 601)]
// expect: [2000600, xy, true]

var doubled := seed
repeat 10 times { doubled := doubled ++ doubled }
print [doubled.size, doubled == (seed * 1024)]  // expect: [614400, true]

// What could never be flattened is refused when it is joined.
try { repeat 40 times { doubled := doubled ++ doubled } } catch { _: OutOfMemory -> print "refused" }
// expect: refused

// Characters are typed and rubbed out at the end.
var typed := seed ++ seed
for (1..900) do { n ->
    typed := if ((n % 3) == 0) then { typed.substringFrom 1 to(typed.size - 1) } else { typed ++ (n % 3) }
}
print(typed == ((seed * 2) ++ ("1" * 300)))  // expect: true

// Compiled code that has read only flat, narrow strings is given ropes.
method count(wanted) in(text) {
    var found := 0
    for (1..text.size) do { index -> if (text.at(index) == wanted) then { found := found + 1 } }
    found
}
repeat 3 times { count "(" in("(" * 600) }
print [count "(" in(left ++ (right ++ left)), count "λ" in(seed ++ ("λ" * 700)), count "y" in(seed ++ seed)]
// expect: [400, 700, 600]
