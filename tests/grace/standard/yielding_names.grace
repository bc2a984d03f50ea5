// A name that the library marks as yielding gives way to a program's own, however the two meet.
import "gUnit" as gUnit
import "option" as option
import "standardBundle" as standardBundle

// A parent that is known only at run time.
method anyone { "the module's" }
def crowd = object {
    inherit set [7]
    method pick { anyone }
    method next { bindingsIterator }
}
method bindingsIterator { "also the module's" }
print [crowd.pick, crowd.next, crowd.anyone]  // expect: [the module's, also the module's, 7]

// A manifest parent. With no rival, the library's method is found.
def AssertionFailure = "mine"
def case = object {
    inherit gUnit.testCaseNamed "t"
    method failure { AssertionFailure }
    method check { deny 1 shouldBe 1 }
}
print(case.failure)  // expect: mine
try { case.check } catch { e: gUnit.AssertionFailure -> print "denied" }  // expect: denied

def last = "outside"
print(object {
    inherit option.full 3
    method read { [last, self.last] }
}.read)  // expect: [outside, 3]

// Another trait, in either order, and a parent.
trait own { method collection { "own" } }
class elder { method enumerable { "inherited" } }
def one = object {
    inherit elder
    use own
    use standardBundle.open
}
def other = object {
    use standardBundle.open
    use own
}
print [one.collection, other.collection, one.enumerable]  // expect: [own, own, inherited]

// A program cannot make a method yield, though it may have an annotation of that name.
def yielding is annotation
trait pushy { method enumerable is yielding { "overriding" } }
print(object {
    inherit elder
    use pushy
}.enumerable)  // expect: overriding
