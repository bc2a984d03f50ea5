// These paths mean the same on every system.
import "io" as io

def nowhere = io.open("/dev/null", "w")
nowhere.write "nothing"
nowhere.close
print(io.open("/dev/null", "r").hasNext)    // expect: false
print(io.open("/dev/stdin", "r").hasNext)   // expect: false

def out = io.open("/dev/stdout", "w")
out.write "né\n"
out.close                                   // expect: né

io.makeDirectory "folder"
for (["r", "w"]) do { mode ->
    try { io.open("folder", mode) } catch { e: IoException -> print(e.message) }
}
// expect: cannot read "folder": Is a directory
// expect: cannot write "folder": Is a directory
