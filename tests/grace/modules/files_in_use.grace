// A file can be removed, replaced and rewritten while streams hold it open. Only a large one is held open to read.
import "io" as io

def much = "0123456789" * 20000
method fill(path) with(text) {
    def stream = io.open(path, "w")
    stream.write(text)
    stream.close
}

fill "data" with(much)
def ofRemoved = io.open("data", "r")
io.unlink "data"
print(io.exists "data")                         // expect: false

fill "data" with(much ++ "!")
def ofReplaced = io.open("data", "r")
fill "draft" with(much ++ "?")
io.rename "draft" to "data"

def ofRewritten = io.open("data", "r")
def editor = io.open("data", "a")
editor.seek 1.write "€"
editor.close

print [ofRemoved.read == much, ofReplaced.read == (much ++ "!"), ofRewritten.read == (much ++ "?")]
// expect: [true, true, true]
print(io.open("data", "r").nextCharacters 4)    // expect: 0€23
print(io.fileSize "data")                       // expect: 200003
