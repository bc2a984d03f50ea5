import "mirror" as mirror

def box = object {
    var count is public := 1
    method scale(factor: Number) by(unit: String) -> String { "{count * factor}{unit}" }
    method pair⟦T⟧(item: T) -> T | Number { T.name }
    method secret is confidential { }
}
def reflection = mirror.reflect(box)
def scale = reflection.onMethod "scale(_)by(_)"

print(reflection.methodNames)
// expect: [asDebugString, asString, count, count:=(_), pair(_), scale(_)by(_)]
print(reflection.ilk)                                       // expect: box-mirrors-3
print [scale.paramNames, scale.paramCounts]                 // expect: [[factor, unit], [1, 1]]
print [scale.paramTypes, scale.returnType]                  // expect: [[type Number, type String], type String]
print(scale.requestWithArgs [3, "cm"])                      // expect: 3cm
print(reflection.onMethod "pair(_)".requestWithArgs ["a", String])      // expect: String
print(reflection.onMethod "pair(_)".returnType.apply(String).name)      // expect: String | Number

reflection.whenNoMethodDo { name, arguments, _ -> "{name} {arguments}" }
method poke(target) { target.open 1 with 2 }
print(poke(box))                                            // expect: open(_)with(_) [1, 2]
try { poke 1 } catch { _: NoSuchMethod -> print "refused" } // expect: refused
reflection.onMethod "secret".requestWithArgs []             // expect error: confidential
