// An heir's production replaces the parent's everywhere, whether it was used before or after its definition.
import "grammars" as grammars

class base {
    inherit grammars.executableGrammar
    def before is public = bit.plus
    def bit = charIn "01"
    def after is public = bit.plus
}

class replaced {
    inherit base
    def bit = charIn "xy"
}

class widened {
    inherit base alias oldBit = bit
    def bit = oldBit | char "2"
}

class counted {
    inherit widened alias plainBit = bit
    method bit { plainBit.wrapper { each -> each.asNumber + 1 } }
}

def r = replaced
print [r.before.accepts "xy", r.after.accepts "xy", r.after.accepts "0"]    // expect: [true, true, false]
print(widened.after.parse "02")                                             // expect: [0, 2]
print [counted.before.parse "02", counted.after.parse "1"]                  // expect: [[1, 3], [2]]
