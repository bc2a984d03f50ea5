// The process in which the program runs: its arguments, clock, environment and exit.

type Environment = interface {
    at(key: String) -> String
    at(key: String) put(value: String) -> Boolean
    contains(key: String) -> Boolean
}

// The program's arguments, without its name.
method arguments -> Sequence⟦String⟧ { primitive.programArguments }

// The program's name, and then its arguments.
method argv -> Sequence⟦String⟧ { sequence([primitive.mainModuleName] ++ arguments) }

// Seconds since an arbitrary moment, by a clock that never runs backwards.
method elapsedTime -> Number { primitive.elapsedSeconds }

method elapsed -> Number { elapsedTime }
method execPath -> String { primitive.executableDirectory }
method exit(status: Number) -> None { primitive.exit(status) }

// What the program has printed, or written to files, is written out first.
method sleep(seconds: Number) -> Done is yielding {
    if (Number.matches(seconds).not) then { core.argument(seconds) of "sleep" isNot(Number) }
    if ((seconds ≥ 0).not) then { RequestError.raise "cannot sleep for {seconds} seconds" }
    primitive.sleep(seconds)
}

// Like the `io.realpath` of any directory, it ends in a slash.
method cwd -> String {
    def path = primitive.realPath(".")
    if (path.endsWith "/") then { path } else { "{path}/" }
}

// A copy of the process's environment. Changes reach the processes that `io` starts.
once method environ -> Environment & interface { remove(key: String) -> Done } {
    def variables = dictionary(primitive.environmentVariables.map { pair -> pair.first :: pair.second })
    object {
        // Answers the empty string for a variable that is not set.
        method at(key: String) -> String { variables.at(key) ifAbsent { "" } }

        method at(key: String) put(value: String) -> Boolean {
            variables.at(key) put(value)
            true
        }

        // It is no fault if the variable is not set.
        method remove(key: String) -> Done {
            variables.removeKey(key) ifAbsent { }
            done
        }

        method contains(key: String) -> Boolean { variables.containsKey(key) }
        method asDictionary -> Dictionary⟦String, String⟧ { variables.copy }
        method asString -> String { "the environment" }
    }
}
