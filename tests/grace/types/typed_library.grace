// The library's values have the types that it declares, both as the program runs and for `check --types`.
import "option" as option

def numbers: List⟦Number⟧ = list [3, 1, 2]
def joined: List⟦Number⟧ = numbers ++ [4]
def ordered: List⟦Number⟧ = joined.sorted.reversed
def anything: Sequence⟦Object⟧ = ordered
def more: Sequence⟦Number⟧ = (1..3) ++ range.from 5 to 6
def letters: Collection⟦String⟧ = "abc"
def words: List⟦String⟧ = "a b".split " "
def evens: Enumerable⟦Number⟧ = more.filter { n: Number -> n.isEven }
def total: Number = evens.fold { sum: Number, n: Number -> sum + n } startingWith 0
print "{anything} {total} {letters.contains "b"}"  // expect: list [4, 3, 2, 1] 8 true

def plainSet = set [1, 2]
def unique: Set⟦Number⟧ = plainSet
def both: Set⟦Number⟧ = (unique ++ numbers) ** set⟦Number⟧.withAll(evens)
def plainDictionary = dictionary ["a" :: 1]
def ages: Dictionary⟦String, Number⟧ = plainDictionary
def merged: Dictionary⟦String, Number⟧ = ages ++ dictionary⟦String, Number⟧.with("b" :: 2)
def counts: Collection⟦Number⟧ = merged
def copied: Dictionary⟦String, Number⟧ = dictionary.withAll(merged.bindings)
def keys: List⟦String⟧ = copied.keys >> list
merged.keysAndValuesDo { key: String, age: Number -> words.push(key * age) }
print "{both} {counts.size} {keys.size} {words.size}"  // expect: set [2] 2 2 4

def slots: Array⟦String⟧ = primitiveArray⟦String⟧.new 1
slots.at 0 put "only"
for (slots) do { each: String -> print(each.capitalized) }  // expect: Only

def place: Point = 2 * (1 @ 2) + 1
def small: Pattern = Number & (<10)
def maybe: option.Option⟦Number⟧ = option.full⟦Number⟧(place.x)
def comparable: EqualityObject = maybe.value :: "three"
print(small.matches(maybe.value) && { place.y == 5 })  // expect: true

def Trouble: ExceptionKind = Exception.refine "Trouble"
method risky -> Number { try { Trouble.raise "no" } catch { e: Exception -> e.message.size } }
print(risky)  // expect: 2
