// `bind` lets what has been read decide what must follow.
import "grammars" as grammars

def g = object {
    inherit grammars.executableGrammar
    def element is public = opening.bind { tag -> (element.star ~ literal "</{tag}>").wrapper { inner, _ -> tag :: inner } }
    def opening = (char "<" ~ letter.plus.text ~ char ">").wrapper { _, tag, _ -> tag }
    def even is public = digit.satisfying { d -> d.asNumber.isEven }
}

print(g.element.parse "<a><b></b><c></c></a>")  // expect: a::[b::[], c::[]]
print(g.element.packrat.accepts "<a><b></b></a>")   // expect: true
print [g.even.accepts "4", g.even.accepts "5"]  // expect: [true, false]
g.element.parse "<a><b></b>"                    // expect error: "</a>"
