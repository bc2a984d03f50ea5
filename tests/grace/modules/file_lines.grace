import "io" as io

io.open("short.txt", "w").write "title\r\nα\n\nlast"
def file = io.open("short.txt", "r")
print(file.lines.asDebugString)         // expect: the lines of "short.txt"
print(file.lines)                       // expect: [title, α, , last]

// They start at the position, which stays, so they can be gone through again.
print(file.nextLine)                    // expect: title
def rest = file.lines
print "{rest.size} {rest.first} {rest.isEmpty} {file.nextLine}"                 // expect: 3 α false α
print(rest.map { a -> rest.count { b -> b.size ≤ a.size } })                    // expect: [2, 1, 3]
print(file.seek 99.lines.isEmpty)       // expect: true
file.close
try { rest.first } catch { e: IoException -> print(e.message) }                 // expect: "short.txt" is closed

// Lines that cross the pieces in which a file is read, and one that is longer than several.
def text = (1..900).map { n -> "é{n}" * (if (n == 500) then { 6000 } else { n % 30 }) }.joinedBy "\r\n"
(io.open("long.txt", "w") encoding "utf-16").write(text)
print(io.open("long.txt", "r").lines == text.lines)                             // expect: true

print(io.input.lines.isEmpty)           // expect: true
