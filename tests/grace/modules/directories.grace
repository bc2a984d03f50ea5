import "io" as io

method fault(action) { try { action.apply } catch { e: IoException -> print(e.message) } }

io.makeDirectory "top/b/deep"
io.makeDirectory "top/b"
io.open("top/a.txt", "w").write "né"
io.open("top/b/c.txt", "w").write ""
print(io.walk "top")    // expect: [top/a.txt, top/b, top/b/c.txt, top/b/deep]
print(io.walk "top/b/".filter { path -> io.isDirectory(path) })     // expect: [top/b/deep]
print(io.walk "top".filter { path -> io.isFile(path) })             // expect: [top/a.txt, top/b/c.txt]
print(io.fileSize "top/a.txt")                                      // expect: 3

fault { io.walk "absent" }              // expect: cannot list "absent": No such file or directory
fault { io.makeDirectory "top/a.txt" }  // expect: cannot make the directory "top/a.txt": File exists
fault { io.removeDirectory "top/b" }    // expect: cannot remove the directory "top/b": Directory not empty
fault { io.rename "absent" to "x" }     // expect: cannot rename "absent" to "x": No such file or directory
io.removeDirectory "top/b/deep"
io.rename "top/b" to "moved"
print(io.listdir "moved")               // expect: [c.txt]

// A stream follows its file, and need not have been written out.
def draft = io.open("draft.txt", "w")
draft.write "one "
io.rename "draft.txt" to "final.txt"
draft.write "two"
print "{io.open("final.txt", "r").read}, {io.exists "draft.txt"}"   // expect: one two, false

// What is added to a file that has been replaced is not lost.
def log = io.open("log.txt", "a")
log.write "old "
io.open("new.txt", "w").write "new "
io.rename "new.txt" to "log.txt"
log.write "later"
print(io.open("log.txt", "r").read)     // expect: new later
