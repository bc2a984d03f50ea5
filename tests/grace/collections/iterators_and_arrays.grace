// Iterators made from other iterators, and the searches of a primitive array.
import "collections" as collections

def odd = collections.iteratorOver((1..4).iterator) filteredBy { n -> n.isOdd }
def tens = collections.iteratorOver([5].iterator) mappedBy { n -> n * 10 }
def both = collections.iteratorConcat(odd, tens)
print [both.next, both.next, both.next, both.hasNext]                 // expect: [1, 3, 50, false]
try { both.next } catch { _: IteratorExhausted -> print "no more" }   // expect: no more

def slots = primitiveArray.new 3
slots.at 0 put 4
slots.at 2 put 5
print [slots.contains 5, slots.contains 6, slots.sizeIfUnknown { 0 }]  // expect: [true, false, 3]
print(slots.fold { sum, each -> sum + each } startingWith 0)           // expect: 9
