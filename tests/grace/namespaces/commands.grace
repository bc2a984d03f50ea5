import "language" as language

language.run ‹var n = 4; var r = 1; while n : r = r * n; n = n - 1 end›                  // expect: [r = 24]
language.run ‹var r = 0; if 1 < 1 : r = 1 else r = 2 end; if r == 2 : r = (r + 1) * 2 end›  // expect: [r = 6]
language.run ‹var r = 1; proc p(a, b) : var r = a; this.r = r - b end; p(5, 2)›          // expect: [r = 3]
language.run ‹var r = 1; proc f(n) : if n : r = r * 2; f(n - 1) end end; f(3)›           // expect: [r = 8]
language.run ‹var x = 1; var r = 0; begin var x = 2 in r = x end; r = r + x›             // expect: [r = 3]
language.run ‹begin var x = 2 in var y = x end›     // expect: line 1: cannot add y to a locked namespace
language.run "var x = 1;\ny = 2"                    // expect: line 2: y is not declared
language.run ‹proc p : end; var r = p›              // expect: line 1: p is a proc, not a value
language.run ‹proc p(a) : end; p()›                 // expect: line 1: p takes 1 argument(s), not 0
language.run ‹var end = 1›                          // expect: line 1, column 5: expected identifier, but found "end"

def drawing = language.diagramOf "proc p(a) :\n a = 41 + a\nend;\np(1)" atLine 2
print [drawing.contains ">42<", drawing.contains "stack:p2"]        // expect: [true, true]
