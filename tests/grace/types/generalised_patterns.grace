// An object has a type when its public methods answer every request that the type accepts.
type Greeter = interface { greet(name) ?from(sender) }

def flexible = object { method greet(name) *(from(sender) | at(time)) { "flexible" } }
def twoMethods = object {
    method greet(name) { "short" }
    method greet(name) from(sender) { "long" }
}
def insistent = object { method greet(name) +from(sender) { "insistent" } }
def secretive = object { method greet(name) ?from(sender) is confidential { "secretive" } }
def intercepted = object {
    method greet(name) ?from(sender) { "short" }
    method greet(name) from(sender) (at(time) | on(day)) { "long" }
}

print(Greeter.matches(flexible))  // expect: true
print(Greeter.matches(twoMethods))  // expect: true
print(Greeter.matches(insistent))  // expect: false
print(Greeter.matches(secretive))  // expect: false
print(Greeter.matches(intercepted))  // expect: false

method welcome(host: Greeter) { host.greet "you" from "me" }
print(welcome(flexible))  // expect: flexible
print(match (insistent) case { _: Greeter -> "a greeter" } else { "no greeter" })  // expect: no greeter

// The message leaves out what a generalised method supplies.
def leaver: Greeter & interface { greet(name) at(time); leave } = flexible
// expect error: it is missing method leave
