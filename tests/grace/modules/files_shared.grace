// Several streams on one file, and streams that are dropped without `close`.
import "io" as io

method textOf(path) { io.open(path, "r").read }

// A dropped stream is written out before anything looks, whenever the collector comes.
for (1..3) do { n -> io.open("log", "a").write "{n}" }
print(textOf "log")                                 // expect: 123
io.open("note", "w").write "seen"
print(io.listdir ".")                               // expect: [log, note]

// A stream that was never written to does not empty the file after a later one has filled it.
io.open("note", "w")
io.open("note", "w").write "later"
io.system "exit 0"
print(textOf "note")                                // expect: later

// Two appenders keep the order of their writes.
def one = io.open("both", "a")
def two = io.open("both", "a")
for (1..2) do { n ->
    one.write "a{n}"
    two.write "b{n}"
}
print(textOf "both")                                // expect: a1b1a2b2

// An appender follows a file that is rewritten, and a reader keeps the text that it opened.
def reader = io.open("both", "r")
io.open("both", "w").write "né"
one.write "w"
print(one.read)                                     // expect: néw
print(reader.read)                                  // expect: a1b1a2b2

// Of two streams that replace a file, the last to close wins.
def slow = io.open("race", "w")
slow.write "slow"
def quick = io.open("race", "w")
quick.write "q"
quick.close
slow.close
print(textOf "race")                                // expect: slow

// Writing after the file has been removed makes it again.
io.unlink "both"
two.write "again"
two.close
print(textOf "both")                                // expect: again

// A relative path means what it meant when it was opened.
io.system "mkdir inner"
def above = io.open("outer", "w")
io.changeDirectory "inner"
above.write "outside"
print(textOf "../outer")                            // expect: outside
