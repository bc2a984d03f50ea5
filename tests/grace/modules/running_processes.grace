// needs: unix
import "io" as io
import "sys" as sys

method shell(script) { io.start("sh", ["-c", script]) }
method fault(action) { try { action.apply } catch { e: IoException -> print(e.message) } }

// A conversation.
def doubler = shell "while read n; do echo $((n * 2)); done; echo bye >&2; exit 3"
for (1..2) do { n ->
    doubler.input.write "{n}\n"
    print(doubler.output.nextLine)
}
// expect: 2
// expect: 4
print(doubler.terminated)                               // expect: false
print "{doubler.wait} {doubler.success} {doubler.terminated} {doubler.error.lines}"   // expect: 3 false true [bye]
fault { doubler.input.write "3\n" }     // expect: cannot write to "sh": it has ended, or its input is closed

// Far more than a pipe holds, in both directions and on both outputs.
def much = "0123456789é\n" * 100000
def cat = io.start("cat", [])
cat.input.write(much)
print(cat.output.read == much)                          // expect: true
def flood = "head -c 1000000 /dev/zero >&2; head -c 1000000 /dev/zero; echo"
print(shell(flood).output.nextLine.size)                // expect: 1000000
def waited = shell(flood)
print "{waited.status} {waited.error.size}"             // expect: 0 1000000
def polled = shell(flood)
while { polled.terminated.not } do { sys.sleep 0.002 }
print(polled.output.size)                               // expect: 1000001
def ignored = shell(flood)
ignored.error.close
print(ignored.wait)                                     // expect: 0

// A child without end is read as far as it is wanted.
def yes = io.start("yes", ["again"])
def lines = yes.output.lines
print(lines.sliceFrom 1 to 2)                           // expect: [again, again]
fault { lines.first }   // expect: the lines of "output of yes" can be read only once: keep them with `>> list`
yes.kill
yes.kill
print(yes.status)                                       // expect: -9

// It has closed its input, but has not ended.
def deaf = shell "exec <&-; echo ready; exec sleep 60"
deaf.output.nextLine
fault { deaf.input.write "hello" }      // expect: cannot write to "sh": it has ended, or its input is closed
deaf.kill

// It sees the files that the program has written since it started.
def reader = shell "read name; cat $name"
io.open("note.txt", "w").write "seen"
reader.input.write "note.txt\n"
print(reader.output.read)                               // expect: seen

print(io.start("echo", [1, "a b"]).output.lines)        // expect: [1 a b]
fault { io.start("no-such-program", []) }   // expect: cannot run "no-such-program": No such file or directory

def before = sys.elapsedTime
sys.sleep 0.03
print((sys.elapsedTime - before) ≥ 0.03)                // expect: true
sys.sleep(-1)                                           // expect error: cannot sleep for -1 seconds
