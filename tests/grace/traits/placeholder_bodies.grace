// A body that is only `required` or `abstract` neither conflicts with a method nor overrides one.
trait greeting {
    method name { required }
    method greet { "hello, {name}" }
}
trait named { method name { "from a trait" } }
class person { method name { "inherited" } }

print(object { use greeting; use named }.greet)       // expect: hello, from a trait
print(object { inherit person; use greeting }.greet)  // expect: hello, inherited
print(object { inherit person; method name { abstract } }.name)  // expect: inherited
try { greeting.greet } catch { e: SubobjectResponsibility -> print "unsupplied" }  // expect: unsupplied
