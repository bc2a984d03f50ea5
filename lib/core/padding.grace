// Lining up strings and numbers in the columns of a table.

// A text that is too wide already stays whole.
trait padding {
    method padLeftTo(width: Number) -> String is extension { self.padLeftTo(width) with " " }
    method padRightTo(width: Number) -> String is extension { self.padRightTo(width) with " " }

    method padLeftTo(width: Number) with(filler: String) -> String is extension {
        def text = self.asString
        def gap = gapBeside(text) within(width) filledWith(filler)
        // Zeros belong between a number's sign and its digits.
        def isSigned = primitive.isNumber(self) && (filler == "0") && { text.startsWith "-" }
        if (isSigned) then { "-" ++ gap ++ text.substringFrom 2 } else { gap ++ text }
    }

    method padRightTo(width: Number) with(filler: String) -> String is extension {
        def text = self.asString
        text ++ (gapBeside(text) within(width) filledWith(filler))
    }
}

method gapBeside(text: String) within(width: Number) filledWith(filler: String) -> String is confidential {
    if (isWhole(width).not) then { RequestError.raise "a width must be a whole number, not {excerptOf(width)}" }
    if (primitive.isString(filler).not || { filler.size ≠ 1 }) then {
        RequestError.raise "padding must be a string of one character, not {excerptOf(filler)}"
    }
    filler * (width - text.size)
}

// Puts the separator between the groups of three digits that come before the point.
method numeral(text: String) inThreesWith(separator: String) -> String is confidential {
    if (text.last.startsWithDigit.not) then { return text }
    def firstDigit = if (text.startsWith "-") then { 2 } else { 1 }
    var groupStart := text.indexOf "." ifAbsent { text.size + 1 } - 3
    var result := text
    // Going leftwards, an insertion moves nothing that is still to be done.
    while { groupStart > firstDigit } do {
        result := (result.substringFrom 1 to(groupStart - 1)) ++ separator ++ result.substringFrom(groupStart)
        groupStart := groupStart - 3
    }
    result
}
