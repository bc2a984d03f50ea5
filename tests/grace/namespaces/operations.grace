import "namespaces" as namespaces

method show(action) { try { action.apply } catch { e: namespaces.NamespaceError -> print(e.message) } }

def d = namespaces.namespace ["x"::2]
d.at "y" put(d.at "x" + 1)
d.lock.at "x" put 1
print(d)                        // expect: {x = 1, y = 3}
show { d.at "z" put 0 }         // expect: cannot add z to a locked namespace
show { d.at "z" }               // expect: z is not bound

def heap = namespaces.heap
def global = heap.allocate ["g"::1]
def local = heap.allocate ["super"::global, "a<b"::2]
heap.at(local).markPrivate "a<b".lock
print [heap.lookup "g" from(local) along "super", heap.lookup "g" from(local) along "other"]
// expect: [α, nil]
heap.at(global).at "ring" put(global)
show { heap.lookup "q" from(global) along "ring" }      // expect: the chain of ring links from α is a cycle

def stack = namespaces.activationStack
show { stack.pop }              // expect: the activation stack is empty
stack.with(local) do {
    namespaces.snapshotOf(stack).split "\n".filter { line -> line.contains "->" || line.contains "a&" }.do { line ->
        print(line.trim)
    }
}
// expect: <tr><td>- a&lt;b</td><td port="p2">2</td></tr>
// expect: stack:p1:e -> n2:title
// expect: n2:p1:e -> n1:title [style=dashed]
print(stack.top)                // expect: nil
