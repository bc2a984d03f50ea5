// Files, the standard streams, directories and child processes.
//
// A file stream keeps its whole text in memory: it reads the file when it is opened, and writes it
// when it is flushed or closed. That is how positions can count characters, not bytes.

import "sys" as sys

method IoException -> ExceptionKind { core.IoException }

type FileStream = Object & interface {
    read -> String
    size -> Number
    hasNext -> Boolean
    next -> String
    nextLine -> String
    getline -> String
    eof -> Boolean
    write(text: String) -> Done
    flush -> Done
    close -> Done
    seek(count: Number) -> FileStream
    seekForward(count: Number) -> FileStream
    seekBackward(count: Number) -> FileStream
    clear -> FileStream
    iterator -> FileStream
    pathname -> String
    isatty -> Boolean
    == (other: Object) -> Boolean
}

type Process = Object & interface {
    wait -> Number
    status -> Number
    success -> Boolean
    terminated -> Boolean
}

// Mode "r" reads, "w" and "rw" start from an empty text, and "a" starts at the end of the old text.
method open(path: String, mode: String) -> FileStream {
    if (["r", "w", "rw", "a"].contains(mode).not) then {
        RequestError.raise "{mode.asDebugString} is not a file mode; use \"r\", \"w\", \"rw\" or \"a\""
    }
    if (mode ≠ "r") then { primitive.checkWritable(path) }
    def keepsText = (mode == "r") || { (mode == "a") && { exists(path) } }
    def text = if (keepsText) then { primitive.readFile(path) } else { "" }
    def opened = file(path) holding(text) isWritable(mode ≠ "r")
    if (mode == "a") then { opened.seek(text.size) } else { opened }
}

once method input -> FileStream { standardInput }
once method output -> FileStream { standardStream "stdout" number 1 writing { text -> primitive.write(text) } }
once method error -> FileStream { standardStream "stderr" number 2 writing { text -> primitive.writeError(text) } }

method ask(question: String) -> String {
    output.write(if (question.endsWith " ") then { question } else { question ++ " " })
    input.getline
}

method exists(path: String) -> Boolean { primitive.fileExists(path) }
method unlink(path: String) -> Done { primitive.removeFile(path) }
method realpath(path: String) -> String { primitive.realPath(path) }
method listdir(path: String) -> Sequence⟦String⟧ { primitive.listDirectory(path) }
method changeDirectory(path: String) -> Done { primitive.changeDirectory(path) }
method env -> Dictionary⟦String, String⟧ { sys.environ.asDictionary }

// A file is newer than one that does not exist.
method newer(path: String, otherPath: String) -> Boolean {
    def modified = primitive.modificationTime(path)
    exists(otherPath).not || { modified > primitive.modificationTime(otherPath) }
}

method system(command: String) -> Boolean { spawn("/bin/sh", ["-c", command]).success }

// Runs the process to its end, on this program's standard streams.
class spawn(executable: String, arguments: Collection⟦String⟧) -> Process {
    use identityEquality

    // The negation of the signal's number, if a signal ended the process.
    def status: Number is public = primitive.runProcess(executable, sequence(arguments), environmentPairs)

    method wait -> Number { status }
    method success -> Boolean { status == 0 }
    method terminated -> Boolean { true }
    method asString -> String { "process spawned to execute \"{executable}\"" }
}

method environmentPairs is confidential { sequence(env.bindings.map { each -> [each.key, each.value] }) }

method wholeNumber(count) is confidential {
    if (Number.matches(count).not) then {
        TypeError.raise "a stream position must be a Number, not {count.asDebugString}"
    }
    if (count.isInteger.not) then { RequestError.raise "a stream position must be whole, not {count}" }
    count
}

// Reading, for every kind of stream. `passed` counts the characters before the position.
class stream(path) holding(initialText) is confidential {
    use identityEquality

    var contents := initialText
    var passed := 0
    var isOpen := true

    method pathname -> String { path }
    method iterator -> FileStream { self }
    method isatty -> Boolean { false }
    method asString -> String { "a FileStream on \"{path}\"" }

    method read -> String {
        requireOpen
        contents
    }

    method size -> Number { read.size }
    method eof -> Boolean { hasNext.not }

    method hasNext -> Boolean {
        requireOpen
        passed < contents.size
    }

    method next -> String {
        if (eof) then { IteratorExhausted.raise "no more characters in \"{path}\"" }
        passed := passed + 1
        contents.at(passed)
    }

    // The line's end, "\n" or "\r\n", is passed but is not part of the result.
    method nextLine -> String {
        if (eof) then { IteratorExhausted.raise "no more lines in \"{path}\"" }
        def start = passed + 1
        def newline = contents.indexOf "\n" startingAt(start)
        passed := if (newline == 0) then { contents.size } else { newline }
        var end := if (newline == 0) then { passed } else { newline - 1 }
        if ((end ≥ start) && { contents.at(end) == "\r" }) then { end := end - 1 }
        contents.substringFrom(start) to(end)
    }

    method getline -> String { if (eof) then { "" } else { nextLine } }

    method seek(count: Number) -> FileStream {
        passed := max(0, min(wholeNumber(count), size))
        self
    }

    method seekForward(count: Number) -> FileStream { seek(passed + wholeNumber(count)) }
    method seekBackward(count: Number) -> FileStream { seek(passed - wholeNumber(count)) }
    method write(text: String) -> Done { refuseWriting }
    method clear -> FileStream { refuseWriting }
    method flush -> Done { }
    method close -> Done { }

    method requireOpen is confidential {
        if (isOpen.not) then { IoException.raise "\"{path}\" is closed" }
    }

    method refuseWriting is confidential { IoException.raise "\"{path}\" is not open for writing" }
}

class file(path) holding(initialText) isWritable(canWrite) is confidential {
    inherit stream(path) holding(initialText)

    // Overwrites the characters after the position, and extends the text where there are none.
    method write(text: String) -> Done {
        requireWritable
        def written = text.asString
        contents := if (passed == contents.size) then {
            contents ++ written
        } else {
            def resume = min(passed + written.size, contents.size) + 1
            contents.substringFrom 1 to(passed) ++ written ++ contents.substringFrom(resume)
        }
        passed := passed + written.size
    }

    method clear -> FileStream {
        requireWritable
        contents := ""
        seek 0
    }

    method flush -> Done {
        if (isOpen && canWrite) then { primitive.writeFile(path, contents) }
        done
    }

    method close -> Done {
        flush
        isOpen := false
    }

    method requireWritable is confidential {
        requireOpen
        if (canWrite.not) then { refuseWriting }
    }
}

// Holds one line at a time, so that a program can answer its input as it arrives. `read` answers
// all the input that has not been passed.
class standardInput is confidential {
    inherit stream "stdin" holding ""

    method isatty -> Boolean { primitive.isTerminal(0) }

    method hasNext -> Boolean {
        if (passed == contents.size) then {
            contents := primitive.readInputLine
            passed := 0
        }
        passed < contents.size
    }

    method read -> String {
        def rest = primitive.readInput
        if (rest.isEmpty.not) then { contents := contents ++ rest }
        contents.substringFrom(passed + 1)
    }

    method seek(count: Number) -> FileStream { IoException.raise "standard input cannot seek" }
}

class standardStream(path) number(descriptor) writing(writer) is confidential {
    inherit stream(path) holding ""

    method isatty -> Boolean { primitive.isTerminal(descriptor) }
    method write(text: String) -> Done { writer.apply(text.asString) }
    method flush -> Done { primitive.flush }
    method close -> Done { flush }
}
