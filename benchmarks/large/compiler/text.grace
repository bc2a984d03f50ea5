// Helpers for building text.

method join(strings, separator) {
    var joined := ""
    var isFirst := true
    for (strings) do { each ->
        if (!isFirst) then { joined := joined ++ separator }
        joined := joined ++ each
        isFirst := false
    }
    joined
}

method commas(strings) { join(strings, ", ") }

method pad(string, width) { string ++ (" " * max(1, width - string.size)) }

method checksum(string, start) {
    var sum := start
    for (string) do { character -> sum := ((sum * 31) + character.ord) % 1000000007 }
    sum
}

class writer {
    def lines = list.empty
    var depth := 0

    method write(string) { lines.add(("  " * depth) ++ string) }
    method indented(action) {
        depth := depth + 1
        action.apply
        depth := depth - 1
    }
    method lineCount { lines.size }
    method contents { join(lines, "\n") }
}
