// A path is any object, and its `asString` names the file.
import "io" as io

class path(text) { method asString { text } }
def here = path "."
print [io.exists(here), io.realpath(here) == io.realpath ".", io.newer(here, path "no such file")]
// expect: [true, true, true]
print(io.listdir(here).size ≥ 0)                     // expect: true
print(io.changeDirectory(here))                      // expect: done
try { io.unlink(path "no such file") } catch { _: io.FileException -> print "missing" }  // expect: missing

// Only a directory's real path ends in a slash.
io.open("file", "w").close
print [io.realpath "".endsWith "/", io.realpath "file".endsWith "/"]  // expect: [true, false]
print(io.realpath "file" == (io.realpath "" ++ "file"))              // expect: true
