// Only `self`, `outer` and implicit requests reach confidential methods.
def safe = object {
    def code = 1234
    var opened is readable := 0
    def clerk is public = object { method peek { outer.code + code } }
    method viaAlias { def me = self; me.code }
}
method attempt(action) { try { action.apply } catch { _: NoSuchMethod -> "refused" } }
print(safe.clerk.peek)              // expect: 2468
print(safe.opened)                  // expect: 0
print(attempt { safe.code })        // expect: refused
print(attempt { safe.opened := 1 }) // expect: refused
print(attempt { safe.viaAlias })    // expect: refused
