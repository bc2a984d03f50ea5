// Files, the standard streams, directories and child processes.
//
// The runtime keeps a stream's buffer and position, behind a `handle`. A primitive named `AtHand` uses only
// the buffer, which is quick, and answers false if that is not enough. A closed stream has nothing at hand.

import "sys" as sys

method IoException -> ExceptionKind { core.IoException }
method FileException -> ExceptionKind { core.IoException }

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
    ==(other: Object) -> Boolean
}

// What this module's own streams of characters can do.
type TextStream is yielding = FileStream & interface {
    lines -> Enumerable⟦String⟧
    seek(count: Number) -> TextStream
    seekForward(count: Number) -> TextStream
    seekBackward(count: Number) -> TextStream
    clear -> TextStream
}

type ByteStream = Object & interface {
    read -> Sequence⟦Number⟧
    size -> Number
    hasNext -> Boolean
    next -> Number
    nextBytes(count: Number) -> Sequence⟦Number⟧
    eof -> Boolean
    write(bytes: Collection⟦Number⟧) -> Done
    flush -> Done
    close -> Done
    seek(count: Number) -> ByteStream
    seekForward(count: Number) -> ByteStream
    seekBackward(count: Number) -> ByteStream
    clear -> ByteStream
    iterator -> ByteStream
    pathname -> String
    isatty -> Boolean
    ==(other: Object) -> Boolean
}

type Process = Object & interface {
    wait -> Number
    status -> Number
    success -> Boolean
    terminated -> Boolean
}

type RunningProcess is yielding = Process & interface {
    input -> TextStream
    output -> TextStream
    error -> TextStream
    kill -> Done
}

// A path is any object, and its `asString` names the file.
//
// Mode "r" reads, "w" and "rw" start from an empty text, and "a" starts at the end of the old text.
method open(path: Object, mode: String) -> TextStream { open(path, mode) encoding "utf-8" }

// A byte-order mark at the start of the file overrules the encoding.
method open(path: Object, mode: String) encoding(name: String) -> TextStream {
    requireMode(mode)
    def pathText = path.asString
    file(pathText) on(primitive.openText(pathText, mode, name)) isWritable(mode ≠ "r")
}

method openBytes(path: Object, mode: String) -> ByteStream {
    requireMode(mode)
    def pathText = path.asString
    bytesOf(file(pathText) on(primitive.openBytes(pathText, mode)) isWritable(mode ≠ "r"))
}

once method input -> TextStream { pipeReader "stdin" on(primitive.openStandardInput) }
once method output -> TextStream { standardStream "stdout" number 1 writing { text -> primitive.write(text) } }
once method error -> TextStream { standardStream "stderr" number 2 writing { text -> primitive.writeError(text) } }

method ask(question: String) -> String {
    output.write(if (question.endsWith " ") then { question } else { question ++ " " })
    input.getline
}

method exists(path: Object) -> Boolean { primitive.fileExists(path.asString) }
method unlink(path: Object) -> Done { primitive.removeFile(path.asString) }
method listdir(path: Object) -> Sequence⟦String⟧ { primitive.listDirectory(path.asString) }
method changeDirectory(path: Object) -> Done { primitive.changeDirectory(path.asString) }
method env -> Dictionary⟦String, String⟧ { sys.environ.asDictionary }

// These two follow a link, and answer false if there is nothing at the path.
method isFile(path: Object) -> Boolean is yielding { primitive.isFile(path.asString) }
method isDirectory(path: Object) -> Boolean is yielding { primitive.isDirectory(path.asString) }

method fileSize(path: Object) -> Number is yielding { primitive.fileSize(path.asString) }
method makeDirectory(path: Object) -> Done is yielding { primitive.makeDirectory(path.asString) }
method removeDirectory(path: Object) -> Done is yielding { primitive.removeDirectory(path.asString) }

method rename(path: Object) to(newPath: Object) -> Done is yielding {
    primitive.rename(path.asString, newPath.asString)
}

// The path of everything under a directory, each directory before what it holds.
method walk(directory: Object) -> Sequence⟦String⟧ is yielding {
    def paths = list.empty
    addPathsUnder(directory.asString) to(paths)
    sequence(paths)
}

// It does not enter a link, which could lead in a circle.
method addPathsUnder(directory) to(paths) is confidential {
    def parent = if (directory.endsWith "/") then { directory } else { "{directory}/" }
    listdir(directory).do { name ->
        def path = parent ++ name
        paths.add(path)
        if (primitive.isDirectory(path) && { primitive.isLink(path).not }) then { addPathsUnder(path) to(paths) }
    }
}

// The empty path is the working directory. The answer for a directory ends in a slash.
method realpath(path: Object) -> String {
    def text = path.asString
    def resolved = primitive.realPath(if (text == "") then { "." } else { text })
    if (resolved.endsWith "/".not && { exists "{resolved}/" }) then { "{resolved}/" } else { resolved }
}

// A file is newer than one that does not exist.
method newer(path: Object, otherPath: Object) -> Boolean {
    def modified = primitive.modificationTime(path.asString)
    exists(otherPath).not || { modified > primitive.modificationTime(otherPath.asString) }
}

method system(command: String) -> Boolean { primitive.runScript(command, environmentPairs) == 0 }

// Runs the process to its end, on this program's standard streams.
class spawn(executable: Object, arguments: Collection⟦String⟧) -> Process {
    use identityEquality

    // The negation of the signal's number, if a signal ended the process.
    def status: Number is public = primitive.runProcess(executable.asString, sequence(arguments), environmentPairs)

    method wait -> Number { status }
    method success -> Boolean { status == 0 }
    method terminated -> Boolean { true }
    method asString -> String { "process spawned to execute \"{executable}\"" }
}

// Starts a process whose three standard streams lead to this program, and does not wait for it.
class start(executable: Object, arguments: Collection⟦Object⟧) -> RunningProcess is yielding {
    use identityEquality

    def words = sequence(arguments.map { each -> each.asString })
    def handles = primitive.startChild(executable.asString, words, environmentPairs)
    def child = handles.first

    def input: TextStream is public = writerTo(child) called "input of {executable}"
    def output: TextStream is public = readerFrom(child) called "output of {executable}" on(handles.second)
    def error: TextStream is public = readerFrom(child) called "error output of {executable}" on(handles.third)

    // It closes the input first, since the process may be waiting for the end of that.
    method wait -> Number { primitive.childWait(child) }

    method status -> Number { wait }
    method success -> Boolean { wait == 0 }
    method terminated -> Boolean { primitive.childHasEnded(child) }
    method kill -> Done { primitive.childKill(child) }
    method asString -> String { "process started to execute \"{executable}\"" }
}

method environmentPairs is confidential { sequence(env.bindings.map { each -> [each.key, each.value] }) }

method wholeNumber(count) is confidential {
    if (Number.matches(count).not) then {
        TypeError.raise "a stream position must be a Number, not {count.asDebugString}"
    }
    if (count.isInteger.not) then { RequestError.raise "a stream position must be whole, not {count}" }
    count
}

method requireMode(mode) is confidential {
    if (["r", "w", "rw", "a"].contains(mode).not) then {
        RequestError.raise "{mode.asDebugString} is not a file mode; use \"r\", \"w\", \"rw\" or \"a\""
    }
}

// A stream with no text, which cannot be written. Each kind of stream overrides what it can do.
class stream(path) is confidential {
    use identityEquality

    method pathname -> String { path }
    method iterator -> TextStream { self }
    method isatty -> Boolean { false }
    method asString -> String { "a FileStream on \"{path}\"" }

    method read -> String { "" }
    method size -> Number { 0 }
    method hasNext -> Boolean { false }
    method eof -> Boolean { hasNext.not }
    method next -> String { refuseMore "characters" }
    method nextLine -> String { refuseMore "lines" }
    method getline -> String { if (eof) then { "" } else { nextLine } }
    method lines -> Enumerable⟦String⟧ is yielding { linesTakenFrom(self) }

    method seek(count: Number) -> TextStream {
        wholeNumber(count)
        self
    }

    method seekForward(count: Number) -> TextStream { seek(wholeNumber(count) + passed) }
    method seekBackward(count: Number) -> TextStream { seekForward(-(wholeNumber(count))) }
    method write(text: String) -> Done { refuseWriting }
    method clear -> TextStream { refuseWriting }
    method flush -> Done { }
    method close -> Done { }

    // The number of characters before the position.
    method passed is confidential { 0 }

    method refuseMore(things) is confidential { IteratorExhausted.raise "no more {things} in \"{path}\"" }
    method refuseWriting is confidential { IoException.raise "\"{path}\" is not open for writing" }
}

class reader(path) on(handle) is confidential {
    inherit stream(path)

    var isOpen := true

    method isatty -> Boolean { primitive.streamIsTerminal(handle) }
    method hasNext -> Boolean { primitive.streamHasNextAtHand(handle) || { primitive.streamHasNext(openHandle) } }

    method next -> String {
        def character = primitive.streamNextAtHand(handle)
        if (false ≠ character) then { return character }
        if (eof) then { refuseMore "characters" }
        primitive.streamNextAtHand(handle)
    }

    // The line's end, "\n" or "\r\n", is passed but is not part of the result.
    method nextLine -> String {
        def lineAtHand = primitive.streamLineAtHand(handle)
        if (false ≠ lineAtHand) then { return lineAtHand }
        def line = primitive.streamLine(openHandle)
        if (false == line) then { refuseMore "lines" }
        line
    }

    method passed is confidential { primitive.streamPosition(openHandle) }

    method openHandle is confidential {
        if (isOpen.not) then { IoException.raise "\"{path}\" is closed" }
        handle
    }
}

class file(path) on(handle) isWritable(canWrite) is confidential {
    inherit reader(path) on(handle)

    // The answer of `read`, once it is known, if the text cannot change.
    var wholeText := false

    method read -> String {
        if (false ≠ wholeText) then { return wholeText }
        def text = primitive.streamTextFrom(openHandle, 0)
        if (canWrite.not) then { wholeText := text }
        text
    }

    method size -> Number { primitive.streamSize(openHandle) }

    // Those after the position, which stays.
    method lines -> Enumerable⟦String⟧ is yielding {
        linesOf(self) from(passed) readBy { position -> primitive.streamLinesFrom(openHandle, position) }
    }

    // The next `count` characters, or as many as are left.
    method nextCharacters(count: Number) -> String { primitive.streamTake(openHandle, wholeNumber(count)) }

    method seek(count: Number) -> TextStream {
        def position = wholeNumber(count)
        primitive.streamSeek(openHandle, position)
        self
    }

    // Overwrites the characters after the position, and extends the text where there are none.
    method write(text: String) -> Done {
        def written = text.asString
        if (primitive.streamWriteAtHand(handle, written).not) then {
            primitive.streamWrite(writableHandle, written)
        }
        done
    }

    method clear -> TextStream {
        primitive.streamClear(writableHandle)
        self
    }

    method flush -> Done { primitive.streamFlush(handle) }

    method close -> Done {
        primitive.streamClose(handle)
        wholeText := false
        isOpen := false
    }

    method writableHandle is confidential {
        if (isOpen && canWrite.not) then { refuseWriting }
        openHandle
    }
}

// `characters` is a stream in which each character stands for the byte with its number.
class bytesOf(characters) is confidential {
    use identityEquality

    method pathname -> String { characters.pathname }
    method iterator -> ByteStream { self }
    method isatty -> Boolean { characters.isatty }
    method asString -> String { "a ByteStream on \"{pathname}\"" }

    method read -> Sequence⟦Number⟧ { primitive.bytesOfString(characters.read) }
    method size -> Number { characters.size }
    method hasNext -> Boolean { characters.hasNext }
    method eof -> Boolean { characters.eof }
    method next -> Number { characters.next.ord }

    method nextBytes(count: Number) -> Sequence⟦Number⟧ {
        primitive.bytesOfString(characters.nextCharacters(count))
    }

    method write(bytes: Collection⟦Number⟧) -> Done { characters.write(primitive.stringOfBytes(sequence(bytes))) }
    method flush -> Done { characters.flush }
    method close -> Done { characters.close }

    method seek(count: Number) -> ByteStream {
        characters.seek(count)
        self
    }

    method seekForward(count: Number) -> ByteStream {
        characters.seekForward(count)
        self
    }

    method seekBackward(count: Number) -> ByteStream {
        characters.seekBackward(count)
        self
    }

    method clear -> ByteStream {
        characters.clear
        self
    }
}

// It forgets what has been passed, so `read` and `size` concern only the rest of the input.
class pipeReader(path) on(handle) is confidential {
    inherit reader(path) on(handle)

    method read -> String { primitive.streamTextFrom(openHandle, passed) }
    method size -> Number { primitive.streamSize(openHandle) - passed }
    method seek(count: Number) -> TextStream { IoException.raise "standard input cannot seek" }
}

class readerFrom(child) called(path) on(handle) is confidential {
    inherit pipeReader(path) on(handle)
        alias rest = read
        alias sizeOfRest = size

    // These wait for the end of the output, which may not come before the end of the input.
    method read -> String {
        primitive.childCloseInput(child)
        rest
    }

    method size -> Number {
        primitive.childCloseInput(child)
        sizeOfRest
    }

    method seek(count: Number) -> TextStream { IoException.raise "the {path} cannot seek" }

    method close -> Done {
        primitive.streamClose(handle)
        isOpen := false
    }
}

// It holds nothing back, so the process sees each write at once, and a failure is raised by the write that met it.
class writerTo(child) called(path) is confidential {
    inherit stream(path)

    method write(text: String) -> Done { primitive.childWrite(child, text.asString) }
    method close -> Done { primitive.childCloseInput(child) }
}

class standardStream(path) number(descriptor) writing(writer) is confidential {
    inherit stream(path)

    method isatty -> Boolean { primitive.isTerminal(descriptor) }
    method write(text: String) -> Done { writer.apply(text.asString) }
    method flush -> Done { primitive.flush }
    method close -> Done { flush }
}

trait lineMethods is confidential {
    use core.enumerableMethods

    method size -> Number { self.fold { counted, _ -> counted + 1 } startingWith 0 }
    method sizeIfUnknown(action: Function0⟦Number⟧) -> Number { action.apply }
}

// Each iteration has a position of its own. `readBatch` answers a few lines from a position, and the one after them.
class linesOf(source) from(firstPosition) readBy(readBatch) is confidential {
    use lineMethods

    class iterator -> Iterator⟦String⟧ {
        var position := firstPosition
        var batch := list.empty

        method hasNext -> Boolean {
            if (batch.isEmpty) then {
                def answer = readBatch.apply(position)
                batch := answer.first
                position := answer.second
            }
            batch.isEmpty.not
        }

        method next -> String { if (hasNext) then { batch.removeFirst } else { core.exhausted(outer) } }
        method asString -> String { "an iterator" }
    }

    method asDebugString -> String { "the lines of \"{source.pathname}\"" }
}

// A second iteration would quietly miss the lines that the first has taken, so it is refused.
class linesTakenFrom(source) is confidential {
    use lineMethods

    var isTouched := false

    method isEmpty -> Boolean { isTouched.not && { source.eof } }

    class iterator -> Iterator⟦String⟧ {
        if (isTouched) then {
            IoException.raise "the lines of \"{source.pathname}\" can be read only once: keep them with `>> list`"
        }

        method hasNext -> Boolean { source.hasNext }

        method next -> String {
            def line = source.nextLine
            isTouched := true
            line
        }

        method asString -> String { "an iterator" }
    }

    method asDebugString -> String { "the lines of \"{source.pathname}\"" }
}
