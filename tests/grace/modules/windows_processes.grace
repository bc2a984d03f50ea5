// needs: windows
import "io" as io
import "sys" as sys

method fault(action) { try { action.apply } catch { e: IoException -> print(e.message) } }
method grace(code) with(arguments) {
    io.start("{sys.execPath}/gracejit", ["-e", "import \"io\" as io; import \"sys\" as sys; {code}"] ++ arguments)
}
method grace(code) { grace(code) with [] }

// The shell gets its script as it stands, and the program's environment.
io.system "echo \"a  b\"& echo c"
// expect: "a  b"
// expect: c
sys.environ.at "GRACE_STATUS" put "7"
print(io.spawn("cmd", ["/c", "exit %GRACE_STATUS%"]).status)    // expect: 7
print [io.system "exit 0", io.system "exit %GRACE_STATUS%"]     // expect: [true, false]
print(sys.environ.contains "PATH")                              // expect: true

// Any other program gets each argument whole.
print((grace "print(sys.arguments)" with ["a b", "\"é\"", "c\\", ""]).output.nextLine)   // expect: [a b, "é", c\, ]

// A conversation.
def doubler = grace "io.input.lines.do \{ n -> print(n.asNumber * 2) \}; io.error.write \"bye\"; sys.exit 3"
doubler.input.write "21\n"
print(doubler.output.nextLine)                                  // expect: 42
print "{doubler.terminated} {doubler.wait} {doubler.error.read}"   // expect: false 3 bye
try { doubler.input.write "3\n" } catch { _: IoException -> print "gone" }     // expect: gone

// Far more than a pipe holds, in both directions.
def much = "0123456789é\n" * 100000
def copier = grace "io.input.lines.do \{ line -> print(line) \}"
copier.input.write(much)
print(copier.output.read == much)                               // expect: true

def endless = grace "while \{ true \} do \{ print 1 \}"
print(endless.output.nextLine)                                  // expect: 1
endless.kill
endless.kill
print(endless.status)                                           // expect: 1
fault { io.start("no-such-program", []) }   // expect: cannot run "no-such-program": No such file or directory

// A child sees what a dropped stream has written.
method jot { io.open("note", "w").write "by a child\n" }
jot
io.system "type note"                                           // expect: by a child
