// An object's methods share a captured variable with the method that made it.
method counterFrom(start) {
    var count := start
    def made = object { method next { count := count + 1; count } }
    count := count * 10
    made
}
def first = counterFrom 1
def second = counterFrom 2
first.next
print "{first.next} {second.next}"  // expect: 12 21
