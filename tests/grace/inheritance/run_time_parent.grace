// A parent may be any expression that makes an object. Names are then resolved for each layout.
class quiet { method greeting { "hello" } }
class loud {
    method greeting { "HELLO" }
    method print(text) { outer.outer.print "{text}!" }
}
class greeter(shouts) {
    inherit if (shouts) then { loud } else { quiet }
    method greet { print(greeting) }
}
greeter(false).greet  // expect: hello
greeter(true).greet   // expect: HELLO!

class builtBy(maker) {
    inherit maker.apply alias plain = greeting
    method greeting { "({plain})" }
}
print(builtBy { quiet }.greeting)  // expect: (hello)
