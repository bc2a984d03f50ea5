// Every kind of collection can be joined, summed, counted, grouped and sliced.
import "collections" as collections
import "option" as option
import "packed" as packed

class countdown(start) {
    use collection
    method iterator { start.downTo 1.iterator }
}

def kinds = [[3, 1, 2], list [3, 1, 2], set [3, 1, 2], dictionary ["c"::3, "a"::1, "b"::2],
    [4, 2, 3].map { n -> n - 1 }, [3, 0, 1, 2].filter { n -> n > 0 }, packed.bytes.withAll [3, 1, 2]]
def reports = kinds.map { each ->
    def facts = [each.joinedBy "-", each.sum, each.least, each.greatest, each.count { n -> n.isOdd }]
    "{facts} {each.groupedBy { n -> n % 2 }} {each.sliceFrom 2 to 9.joinedBy ""}"
}
print(set(reports))         // expect: set [[3-1-2, 6, 1, 3, 2] dictionary [1::list [3, 1], 0::list [2]] 12]
print(countdown 4.sum)      // expect: 10
print(option.full 7.least)  // expect: 7

print "{[].joinedBy ","}|{[].sum}|{[].count { _ -> true }}|{[].groupedBy { n -> n }}"   // expect: |0|0|dictionary []
print([1 @ 2, 3 @ 4].sum)                       // expect: (4@6)
print(["pear", "fig", "plum"].least)            // expect: fig
print "{[1, 0 / 0, 2].least} {[1, 0 / 0, 2].greatest}"  // expect: NaN NaN
print("banana".count { c -> c == "a" })         // expect: 3

// Of equals, the first wins.
class ranked(rank', name) {
    def rank is public = rank'
    method < (other) { rank < other.rank }
    method asString { name }
}
def rivals = [ranked(1, "a"), ranked(1, "b"), ranked(2, "c"), ranked(2, "d")]
print "{rivals.least} {rivals.greatest}"        // expect: a c

// A slice of a list is a new list, and one of a string is a string.
def numbers = list(1..5)
print(numbers.sliceFrom 2 to 3.add 0)           // expect: list [2, 3, 0]
print(numbers.sliceFrom 4 to(infinity))         // expect: list [4, 5]
print(numbers.sliceFrom 9 to 12)                // expect: list []
print(numbers.sliceFrom 1 to 0)                 // expect: list []
print(numbers)                                  // expect: list [1, 2, 3, 4, 5]
print("héllo".sliceFrom 2 to 3.asDebugString)   // expect: "él"
print("héllo".sliceFrom 9 to(infinity).size)    // expect: 0
print((1..1e12).sliceFrom 1e11 to(1e11 + 1))    // expect: [100000000000, 100000000001]
print((1..1e12).filter { n -> n.isEven }.sliceFrom 2 to 3)  // expect: [4, 6]

method fault(action) { try { action.apply } catch { e -> print(e) } }
fault { [].least }                  // expect: BoundsError: an empty collection has no least element
fault { set.empty.greatest }        // expect: BoundsError: an empty collection has no greatest element
fault { numbers.sliceFrom 0 to 2 }  // expect: BoundsError: a slice must start at a whole number from 1 up, not at 0
fault { "abc".sliceFrom 1 to(-1) }
// expect: BoundsError: a slice must end at a whole number from 0 up, or at infinity, not at -1
fault { numbers.count 3 }
// expect: TypeError: the argument of 'count' must be a block that tests an element, as in count { each -> each == 3 }

// The names yield to those that a program had already.
def sum = "the module's"
trait tallied { method least { "the trait's" } }
def heir = object {
    inherit list [1, 2]
    use tallied
    var greatest is public := "the field"
    method report { "{sum}, {least}, {greatest}, {self.sum}, {self.sliceFrom 2 to 2}" }
}
print(heir.report)                  // expect: the module's, the trait's, the field, 3, list [2]

// A program's own type of such a name is for its own objects.
type Text = interface { lines }
method kindOf(it) { match (it) case { _: Text -> "text" } case { _: String -> "string" } }
print(kindOf "a")                                   // expect: string
print(kindOf(object { method lines { [] } }))       // expect: text
try { def text: Text = "a" } catch { e: TypeError -> print(e.message.contains "is an extension") }  // expect: true

// An inherited generalised method keeps its requests.
class slicer { method sliceFrom(start) ?to(stop) { "inherited" } }
def both = object {
    inherit slicer
    use collections.collection
    method iterator { [1, 2].iterator }
}
print(both.sliceFrom 1 to 2)                        // expect: inherited
