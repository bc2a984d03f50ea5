// Parent expressions run first, youngest first; then initialisers, oldest first, on the whole object.
method note(text) { print(text); text }
class grandparent(tag) {
    print "grandparent sees {who}"
    method who { tag }
}
class parent(tag) {
    inherit grandparent(note "second")
    print "parent"
}
class child(name) {
    inherit parent(note "first")
    method who is override { name }
    print "child"
}
child "Ada"
// expect: first
// expect: second
// expect: grandparent sees Ada
// expect: parent
// expect: child
