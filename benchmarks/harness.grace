// What every benchmark shares: repeated iterations with a checked result, and repeatable input.
//
// Program arguments: `small` scales the work down for tests, and `curve` writes the time
// of each iteration to standard error.
import "io" as io
import "sys" as sys

def WrongResult = ProgrammingError.refine "WrongResult"

method measure(work) full(fullSize) giving(fullResult) small(smallSize) giving(smallResult) {
    if (sys.arguments.contains "small") then {
        run(work) size(smallSize) iterations 2 expecting(smallResult)
    } else {
        run(work) size(fullSize) iterations 20 expecting(fullResult)
    }
}

method run(work) size(size) iterations(count) expecting(expected) is confidential {
    def reportsTimes = sys.arguments.contains "curve"
    var result
    for (1..count) do { iteration ->
        def start = sys.elapsedTime
        result := work.apply(size)
        if (reportsTimes) then {
            def microseconds = ((sys.elapsedTime - start) * 1e6).rounded
            io.error.write "iteration {iteration}: {microseconds} us\n"
        }
        if (result != expected) then { WrongResult.raise "expected {expected}, got {result}" }
    }
    print(result)
}

// A Lehmer generator. Its products are small, so that making input costs little in any language.
class randomSeeded(seed) {
    var state := seed

    // A whole number from 0 to limit - 1.
    method below(limit) {
        state := (state * 75) % 65537
        state % limit
    }

    method pick(choices) { choices.at(below(choices.size) + 1) }
}

// Folds a whole number, which must not be negative, into a checksum.
method mix(checksum, value) { (checksum * 31 + value) % 1000003 }
