import "io" as io

def path = "text.txt"

def written = io.open(path, "w")
written.write "één\r\ntwo"
written.seek(1).write "X"
print(io.exists(path))              // expect: false
written.close

def appended = io.open(path, "a")
appended.write "\n\nlast"
appended.close

def file = io.open(path, "r")
print(file.size)                    // expect: 14
print(file.nextLine)                // expect: éXn
print(file.next)                    // expect: t
print(file.seekBackward(1).getline) // expect: two
print(file.nextLine.isEmpty)        // expect: true
print(file.nextLine)                // expect: last
print(file.eof)                     // expect: true
try { file.write "x" } catch { _: io.IoException -> print "read only" }     // expect: read only
print(io.newer(path, path ++ "~"))  // expect: true
io.unlink(path)
try { io.open("{path}/inner", "w") } catch { _: io.IoException -> print "no directory" }    // expect: no directory

io.output.write "in "
print "order"                       // expect: in order
io.open(path, "r")                  // expect error: No such file
