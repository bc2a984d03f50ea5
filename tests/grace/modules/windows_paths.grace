// needs: windows
import "io" as io
import "sys" as sys

// Either slash leads to a file, and the paths that a program is given have a drive and forward slashes.
io.makeDirectory "a\\b"
io.open("a\\b\\é.txt", "w").write "found"
def path = io.realpath "A/B\\é.txt"
print(io.open(path, "r").read)                          // expect: found
print(path.substringFrom 2 to 3)                        // expect: :/
print(io.realpath "a\\b" == "{sys.cwd}a/b/")            // expect: true
print [sys.cwd.contains "\\", sys.execPath.contains "\\"]   // expect: [false, false]

// Two spellings of a name are one file.
def one = io.open("log", "a")
def two = io.open("LOG", "a")
one.write "1"
two.write "2"
one.write "3"
print(io.open("log", "r").read)                         // expect: 123

io.open("NUL", "w").write "nothing"
print(io.open("NUL", "r").hasNext)                      // expect: false
print(io.listdir ".")                                   // expect: [a, log]
