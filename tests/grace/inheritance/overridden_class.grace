// An inner class inherits from whichever `node` its enclosing object has.
class tree {
    class node { method colour { "none" } }
    class leaf { inherit node; method describe { "leaf: {colour}" } }
}
class redTree {
    inherit tree
    class node { method colour { "red" } }
}
print(tree.leaf.describe)     // expect: leaf: none
print(redTree.leaf.describe)  // expect: leaf: red
