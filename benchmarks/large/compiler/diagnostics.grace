// Errors and warnings, and the log that collects them.

import "text" as text

def ParseError is public = UserException.refine "ParseError"
def CheckError is public = UserException.refine "CheckError"

class diagnostic(line', message') {
    def line is public = line'
    def message is public = message'
    method isError { false }
    method describe { "{line}: {severity}: {message}" }
    method severity { "note" }
}

class warning(line', message') {
    inherit diagnostic(line', message')
    method severity { "warning" }
}

class fault(line', message') {
    inherit diagnostic(line', message')
    method severity { "error" }
    method isError { true }
}

class journal {
    def entries = list.empty

    method error(line: Number, message: String) { entries.add(fault(line, message)) }
    method warn(line: Number, message: String) { entries.add(warning(line, message)) }
    method errorCount { (entries.filter { each -> each.isError } >> list).size }
    method warningCount { entries.size - errorCount }
    method report {
        def ordered = entries.sortedBy { a, b -> a.line - b.line }
        text.join(ordered.map { each -> each.describe }, "\n")
    }
}
