dialect "requireTypes"
trait loud { method shout(text: String) -> String { text.asUpper } }
class dog -> Object { use loud alias bark(text) = shout(text) }
def words: Sequence⟦String⟧ = ["a"]
words.do { _ -> print(loud.shout "woof") }  // expect: WOOF
