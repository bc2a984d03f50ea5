dialect "outlining"
import "math" as math  // trailing

// Not about the next statement.

// Above,
// on two lines.
var é: List⟦Number⟧ is public := [1, -2.5]
class box⟦T⟧(item: T) {
    // Its purpose.
    use equality alias same(_) = ==(_) exclude hash
    method size { return outer.é.size + 1 * 2 }
}
box(1).size := "a{é}b"
if (true) then { ... } elseif { false } then { self } else { Unknown }
match (1) case { 0 -> 1 } else { 2 }
try { 1 } catch { e: Exception -> 2 } finally { 3 }
type Sized = interface { size -> Self }

// expect: 2:1-2:21 (import math ‹trailing›)
// expect: 8:1-8:42 (vardec ‹Above,|on two lines.› é (generic List Number) public (sequence 1 (member - 2.5)))
// expect: 9:1-13:1 (method (methodtype box (signaturepart (identifier T)) (typeparams T)) (object (inherit equality (alias (methodtype same (signaturepart _)) (methodtype == (signaturepart _))) (methodtype hash hash)) (method (methodtype size size) (return (op (member (member outer é) size) (requestpart (op 1 (requestpart 2))))))) ‹Its purpose.›)
// expect: 14:1-14:22 (bind (member (call implicit (requestpart 1)) size) (string é))
// expect: 15:1-15:70 (if true (block ...) (block (if (block false) (block self) (block Unknown))))
// expect: 16:1-16:36 (matchcase 1 (block (identifier 0) 1) (block 2))
// expect: 17:1-17:51 (trycatch (block 1) (block (identifier Exception) 2) (block 3))
// expect: 18:1-18:39 (typedec Sized (typeliteral (methodtype size size Self)))
