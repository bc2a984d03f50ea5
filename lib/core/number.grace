// Numbers. Arithmetic tries its primitive first, and asks the argument only if that is not a Number.

type Number = EqualityObject & Pattern & interface {
    +(other: Number) -> Number
    -(other: Number) -> Number
    *(other: Number) -> Number
    /(other: Number) -> Number
    %(other: Number) -> Number
    ÷(other: Number) -> Number
    ^(other: Number) -> Number
    @(other: Number) -> Point
    ..(last: Number) -> Sequence⟦Number⟧
    downTo(last: Number) -> Sequence⟦Number⟧
    <(other: Number) -> Boolean
    ≤(other: Number) -> Boolean
    >(other: Number) -> Boolean
    ≥(other: Number) -> Boolean
    prefix- -> Number
    compare(other: Number) -> Number
    min(other: Number) -> Number
    max(other: Number) -> Number
    inBase(base: Number) -> String
    asStringDecimals(places: Number) -> String
    isInteger -> Boolean
    isNaN -> Boolean
    isEven -> Boolean
    isOdd -> Boolean
    truncated -> Number
    rounded -> Number
    floor -> Number
    ceiling -> Number
    abs -> Number
    sgn -> Number
    sqrt -> Number
    sin -> Number
    cos -> Number
    tan -> Number
    asin -> Number
    acos -> Number
    atan -> Number
    lg -> Number
    ln -> Number
    exp -> Number
    log10 -> Number
    bitAnd(other: Number) -> Number
    bitOr(other: Number) -> Number
    bitXor(other: Number) -> Number
    bitNot -> Number
    bitShiftLeft(count: Number) -> Number
    bitShiftRight(count: Number) -> Number
    bitShiftRightUnsigned(count: Number) -> Number
    prefix< -> Pattern
    prefix≤ -> Pattern
    prefix> -> Pattern
    prefix≥ -> Pattern
}

trait numberBehaviour {
    use equality
    use patternOperators
    use orderPatterns
    use padding

    method +(other: Number) -> Number is primitive "add" {
        (rightOperand(other) of "+" having(ReversePlus)).reversePlusNumber(self)
    }

    method -(other: Number) -> Number is primitive "subtract" {
        (rightOperand(other) of "-" having(ReverseMinus)).reverseMinusNumber(self)
    }

    method *(other: Number) -> Number is primitive "multiply" {
        (rightOperand(other) of "*" having(ReverseTimes)).reverseTimesNumber(self)
    }

    method /(other: Number) -> Number is primitive "divide" {
        (rightOperand(other) of "/" having(ReverseDivide)).reverseDivideNumber(self)
    }

    method %(other: Number) -> Number is primitive "modulo" { argument(other) of "%" isNot(Number) }
    method ÷(other: Number) -> Number is primitive "quotient" { argument(other) of "÷" isNot(Number) }
    method ^(other: Number) -> Number is primitive "power" { argument(other) of "^" isNot(Number) }
    method prefix- -> Number { primitive.negate(self) }

    method ==(other: Object) -> Boolean { primitive.numberEqual(self, other) }
    method ≠(other: Object) -> Boolean { primitive.numberNotEqual(self, other) }
    method <(other: Number) -> Boolean is primitive "less" { argument(other) of "<" isNot(Number) }
    method ≤(other: Number) -> Boolean is primitive "lessOrEqual" { argument(other) of "≤" isNot(Number) }
    method >(other: Number) -> Boolean is primitive "greater" { argument(other) of ">" isNot(Number) }
    method ≥(other: Number) -> Boolean is primitive "greaterOrEqual" { argument(other) of "≥" isNot(Number) }
    method matches(subject: Object) -> Boolean { primitive.numberEqual(self, subject) }
    method isOrderedWith(other: Object) -> Boolean is confidential { primitive.isNumber(other) }

    method hash -> Number {
        if (self == self) then { return primitive.numberHash(self) }
        RequestError.raise "NaN has no hash: it is not equal to itself"
    }

    method compare(other: Number) -> Number {
        if (self < other) then { -1 } elseif { self > other } then { 1 } else { 0 }
    }

    method min(other: Number) -> Number { if (self > other) then { other } else { self } }
    method max(other: Number) -> Number { if (self < other) then { other } else { self } }

    method isInteger -> Boolean { primitive.isInteger(self) }
    method isNaN -> Boolean { self ≠ self }
    method isEven -> Boolean { (self % 2) == 0 }
    method isOdd -> Boolean { (self % 2) == 1 }

    method truncated -> Number { primitive.truncated(self) }
    method rounded -> Number { primitive.rounded(self) }
    method floor -> Number { primitive.floor(self) }
    method ceiling -> Number { primitive.ceiling(self) }
    method abs -> Number { primitive.abs(self) }
    method sgn -> Number { if (self < 0) then { -1 } elseif { self > 0 } then { 1 } else { primitive.abs(self) } }
    method sqrt -> Number { primitive.sqrt(self) }
    method sin -> Number { primitive.sin(self) }
    method cos -> Number { primitive.cos(self) }
    method tan -> Number { primitive.tan(self) }
    method asin -> Number { primitive.asin(self) }
    method acos -> Number { primitive.acos(self) }
    method atan -> Number { primitive.atan(self) }
    method lg -> Number { primitive.lg(self) }
    method ln -> Number { primitive.ln(self) }
    method exp -> Number { primitive.exp(self) }
    method log10 -> Number { primitive.log10(self) }

    // These treat their operands as 32-bit integers in two's complement.
    method bitAnd(other: Number) -> Number { primitive.bitAnd(self, other) }
    method bitOr(other: Number) -> Number { primitive.bitOr(self, other) }
    method bitXor(other: Number) -> Number { primitive.bitXor(self, other) }
    method bitNot -> Number { primitive.bitNot(self) }
    method bitShiftLeft(count: Number) -> Number { primitive.bitShiftLeft(self, count) }
    method bitShiftRight(count: Number) -> Number { primitive.bitShiftRight(self, count) }
    method bitShiftRightUnsigned(count: Number) -> Number { primitive.bitShiftRightUnsigned(self, count) }

    method ..(last: Number) -> Sequence⟦Number⟧ {
        if (primitive.isNumber(last)) then { rangeFrom(self) to(last) } else { argument(last) of ".." isNot(Number) }
    }

    method downTo(last: Number) -> Sequence⟦Number⟧ {
        if (primitive.isNumber(last)) then { return rangeFrom(self) downTo(last) }
        argument(last) of "downTo" isNot(Number)
    }

    method @(other: Number) -> Point {
        if (primitive.isNumber(other)) then { pointAt(self, other) } else { argument(other) of "@" isNot(Number) }
    }

    method ++(other: Object) -> String { self.asString ++ other }
    method asString -> String { primitive.numberAsString(self) }
    method asDebugString -> String { primitive.numberAsDebugString(self) }

    method asStringDecimals(places: Number) -> String is primitive "numberWithDecimals" {
        RequestError.raise "the number of decimal places must be an integer in 0..20, not {excerptOf(places)}"
    }

    method asStringDecimals(places: Number) thousands(separator: String) -> String is extension {
        numeral(self.asStringDecimals(places)) inThreesWith(separator)
    }

    method inBase(base: Number) -> String {
        if ((2..36).contains(base).not) then {
            RequestError.raise "the base must be an integer in 2..36, not {excerptOf(base)}"
        }
        if ((self - self).isNaN) then { return self.asString }
        if (self < 0) then { "-" ++ digitsOf(-self) inBase(base) } else { digitsOf(self) inBase(base) }
    }
}

// These let strings, points and a program's own kinds of number be the right operand of arithmetic.
type ReversePlus = interface { reversePlusNumber(left: Number) -> Unknown }
type ReverseMinus = interface { reverseMinusNumber(left: Number) -> Unknown }
type ReverseTimes = interface { reverseTimesNumber(left: Number) -> Unknown }
type ReverseDivide = interface { reverseDivideNumber(left: Number) -> Unknown }

method rightOperand(other: Object) of(operator: String) having(reversal: Type) -> Unknown is confidential {
    if (reversal.matches(other)) then { other } else { argument(other) of(operator) isNot(Number) }
}

method digitsOf(magnitude: Number) inBase(base: Number) -> String is confidential {
    def symbols = "0123456789abcdefghijklmnopqrstuvwxyz"
    var text := ""
    var whole := magnitude.floor
    do {
        text := symbols.at((whole % base) + 1) ++ text
        whole := whole ÷ base
    } while { whole > 0 }
    var fraction := magnitude - magnitude.floor
    if (fraction > 0) then { text := text ++ "." }
    // A double has 52 bits after its leading one.
    repeat (52 / base.lg) times {
        if (fraction == 0) then { return text }
        fraction := fraction * base
        text := text ++ symbols.at(fraction.floor + 1)
        fraction := fraction - fraction.floor
    }
    text
}
