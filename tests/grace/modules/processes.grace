// needs: unix
import "io" as io
import "sys" as sys

print(sys.arguments)                                    // expect: []
print(sys.argv)                                         // expect: [processes]
print(io.realpath "." == sys.cwd)                       // expect: true
sys.environ.at "GRACE_STATUS" put "7"
print(io.spawn("sh", ["-c", "exit $GRACE_STATUS"]).status)  // expect: 7
print(io.system "true")                                 // expect: true
def shell = object { method asString { "/bin/sh" } }
print(io.spawn(shell, ["-c", ":"]).success)             // expect: true
print(io.realpath "/")                                  // expect: /

// A child sees what a dropped stream has written.
io.open("note", "w").write "by a child\n"
io.system "cat note"                                    // expect: by a child
