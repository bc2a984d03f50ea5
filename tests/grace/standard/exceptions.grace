// Kinds of exception, packets, and `try`.
def Parse = ProgrammingError.refine "Parse"
method parse { Parse.raise "bad input" with 42 }
def packet = try { parse } catch { e: TypeError -> "wrong" } catch { e: ProgrammingError -> e }
print([packet, packet.exception, packet.message, packet.data, packet.lineNumber])
// expect: [Parse: bad input, Parse, bad input, 42, 3]
print([packet.backtrace.last.contains "parse", packet.moduleName])  // expect: [true, exceptions]
print([Parse.parent, Exception.parent, StackOverflow.parent, IoException.parent])
// expect: [ProgrammingError, Exception, ResourceException, EnvironmentException]
print([Parse == ProgrammingError.refine "Parse", Parse == Exception.refine "Parse"])  // expect: [true, false]
print([Parse.matches 3, (TypeError | Parse).matches(packet), BoundsError.matches(packet)])
// expect: [false, true, false]
print(try { packet.reraise } catch { e: Parse -> e.data })  // expect: 42
print(try { 1.frobnicate } catch { e: NoSuchMethod -> e.data })  // expect: no data

method leaveEarly {
    try { return "returned" } catch { e -> "caught" } finally { print "cleaned up" }
}
print(leaveEarly)
// expect: cleaned up
// expect: returned
try {
    try { parse } catch { e -> TypeError.raise "in a handler" } finally { print "still cleaned up" }
} catch { e -> print(e) }
// expect: still cleaned up
// expect: TypeError: in a handler
