// A module's variable may be read before it is set, though its initialiser is sure to set it.
method peek(it) if(isWanted) { if (isWanted) then { it.late } else { 0 } }
method peekAtModule(isWanted) { peek(self) if(isWanted) }
def other = object { def late is public = 1 }
repeat 20000 times {
    peek(other) if(true)
    peekAtModule(false)
}
print(try { peekAtModule(true); "no error" } catch { problem -> problem.message })
// expect: attempt to read the uninitialised variable late
def late is public = 1
