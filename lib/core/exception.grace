// Kinds of exception, the packets that they raise, and the choice of a handler.
//
// Raising captures an opaque trace and allocates one packet. The trace is decoded only if someone asks.

type ExceptionKind = Pattern & EqualityObject & interface {
    parent -> ExceptionKind
    name -> String
    refine(name: String) -> ExceptionKind
    raise(message: String) -> None
    raise(message: String) with(data: Object) -> None
}

type ExceptionPacket = Object & interface {
    exception -> ExceptionKind
    message -> String
    data -> Unknown
    lineNumber -> Number
    moduleName -> String
    backtrace -> List⟦String⟧
}

once method Exception -> ExceptionKind {
    object {
        use exceptionKindMethods
        method name -> String { "Exception" }
        method parent -> ExceptionKind { self }
    }
}

once method EnvironmentException -> ExceptionKind { Exception.refine "EnvironmentException" }
once method IoException -> ExceptionKind { EnvironmentException.refine "IoException" }

once method ResourceException -> ExceptionKind { Exception.refine "ResourceException" }
once method StackOverflow -> ExceptionKind { ResourceException.refine "StackOverflow" }
once method OutOfMemory -> ExceptionKind { ResourceException.refine "OutOfMemory" }

once method ProgrammingError -> ExceptionKind { Exception.refine "ProgrammingError" }
once method BoundsError -> ExceptionKind { ProgrammingError.refine "BoundsError" }
once method ConcurrentModification -> ExceptionKind { ProgrammingError.refine "ConcurrentModification" }
once method IteratorExhausted -> ExceptionKind { ProgrammingError.refine "IteratorExhausted" }
once method MatchError -> ExceptionKind { ProgrammingError.refine "MatchError" }
once method NoSuchMethod -> ExceptionKind { ProgrammingError.refine "NoSuchMethod" }
once method NoSuchObject -> ExceptionKind { ProgrammingError.refine "NoSuchObject" }
once method RequestError -> ExceptionKind { ProgrammingError.refine "RequestError" }
once method SizeUnknown -> ExceptionKind { ProgrammingError.refine "SizeUnknown" }
once method SubobjectResponsibility -> ExceptionKind { ProgrammingError.refine "SubobjectResponsibility" }
once method TypeError -> ExceptionKind { ProgrammingError.refine "TypeError" }
once method UnimplementedMethod -> ExceptionKind { ProgrammingError.refine "UnimplementedMethod" }
once method UninitializedVariable -> ExceptionKind { ProgrammingError.refine "UninitializedVariable" }

once method UserException -> ExceptionKind { Exception.refine "UserException" }
once method DialectError -> ExceptionKind { Exception.refine "DialectError" }
once method RuntimeError -> ExceptionKind { Exception.refine "RuntimeError" }

trait exceptionKindMethods {
    use patternOperators
    use equality

    method refine(childName: String) -> ExceptionKind { exceptionKind(childName) refining(self) }

    method raise(message: String) -> None {
        primitive.raise(packetOf(self, message, "no data", primitive.captureTrace))
    }

    method raise(message: String) with(data: Object) -> None {
        primitive.raise(packetOf(self, message, data, primitive.captureTrace))
    }

    method matches(subject: Object) -> Boolean {
        if (ExceptionPacket.matches(subject).not) then { return false }
        var kind := subject.exception
        while { primitive.notIdentical(kind, self) } do {
            if (self == kind) then { return true }
            if (primitive.identical(kind, kind.parent)) then { return false }
            kind := kind.parent
        }
        true
    }

    method ==(other: Object) -> Boolean {
        if (primitive.identical(self, other)) then { return true }
        if (ExceptionKind.matches(other).not) then { return false }
        if (self.name == other.name) then { self.parent == other.parent } else { false }
    }

    method hash -> Number { self.name.hash }
    method asString -> String { self.name }
}

class exceptionKind(givenName: String) refining(givenParent: ExceptionKind) -> ExceptionKind {
    use exceptionKindMethods
    def name: String is public = givenName
    def parent: ExceptionKind is public = givenParent
}

class packetOf(kind: ExceptionKind, text: String, payload: Object, captured: Unknown) -> ExceptionPacket {
    def exception: ExceptionKind is public = kind
    def message: String is public = text
    def data: Unknown is public = payload
    def trace is public = captured

    // A frame is [function, module, path, line, column].
    method innermostFrame is confidential { primitive.traceFrames(trace).at(1) ifAbsent { ["", "", "", 0, 0] } }

    method lineNumber -> Number { innermostFrame.at(4) }
    method line -> Number is yielding { lineNumber }
    method moduleName -> String { innermostFrame.at(2) }

    method backtrace -> List⟦String⟧ {
        def frames = primitive.traceFrames(trace).reversed
        listOf(frames.map { frame -> "{frame.first} at line {frame.fourth} of {frame.second}" })
    }

    method printBacktrace -> Done {
        primitive.writeLine(self.asString)
        backtrace.reverse.do { place -> primitive.writeLine "    in {place}" }
    }

    method reraise -> None { primitive.raise(self) }
    method asString -> String { "{exception.name}: {message}" }
}

// Runs the first handler that matches. Without one, and for a non-local return, the unwinding carries on.
method handle(unwinding: Unknown) with(handlers: Sequence⟦Function1⟧) -> Unknown {
    if (primitive.isException(unwinding)) then {
        def packet = primitive.unwindingValue(unwinding)
        for (1..handlers.size) do { index ->
            def handler = handlers.at(index)
            if (handler.matches(packet)) then { return handler.apply(packet) }
        }
    }
    primitive.resume(unwinding)
}

method attemptToHandle(unwinding: Unknown) with(handlers: Sequence⟦Function1⟧) -> Unknown {
    primitive.attempt { handle(unwinding) with(handlers) }
}

method raiseFault(kindName: String) message(text: String) -> None { kindOfFault(kindName).raise(text) }

method kindOfFault(kindName: String) -> ExceptionKind is confidential {
    if (kindName == "NoSuchMethod") then { return NoSuchMethod }
    if (kindName == "TypeError") then { return TypeError }
    if (kindName == "BoundsError") then { return BoundsError }
    if (kindName == "RequestError") then { return RequestError }
    if (kindName == "NoSuchObject") then { return NoSuchObject }
    if (kindName == "UninitializedVariable") then { return UninitializedVariable }
    if (kindName == "StackOverflow") then { return StackOverflow }
    if (kindName == "OutOfMemory") then { return OutOfMemory }
    if (kindName == "ResourceException") then { return ResourceException }
    if (kindName == "IoException") then { return IoException }
    if (kindName == "EnvironmentException") then { return EnvironmentException }
    ProgrammingError
}

method describeUncaught(packet: ExceptionPacket) -> Sequence {
    [packet.exception.name.asString, packet.message.asString, packet.trace]
}

// Shows an object in an error message: briefly, and even if its own `asDebugString` fails.
method excerptOf(subject: Object) -> String {
    def text = primitive.attempt {
        if (primitive.isSequence(subject)) then { debugTextOf(subject) } else { subject.asDebugString }
    }
    if (primitive.isString(text).not) then { return primitive.describe(subject) }
    if (text.size ≤ 80) then { text } else { text.substringFrom(1) to(77) ++ "..." }
}
