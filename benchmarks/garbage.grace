// Allocation: short-lived binary trees and linked lists, beside one tree that stays alive.
import "harness" as harness

class leaf {
    method count { 1 }
}

class branch(left, right) {
    method count { 1 + left.count + right.count }
}

method treeOfDepth(depth) {
    if (depth == 0) then { leaf } else { branch(treeOfDepth(depth - 1), treeOfDepth(depth - 1)) }
}

def end = object {
    method reversedOnto(others) { others }
    method sum { 0 }
}

class link(head, tail) {
    method reversedOnto(others) { tail.reversedOnto(link(head, others)) }
    method sum { head + tail.sum }
}

method chainTo(length) {
    var chain := end
    for (1..length) do { n -> chain := link(n, chain) }
    chain
}

method allocate(rounds) {
    def survivor = treeOfDepth(rounds.lg.floor + 3)
    var total := 0
    for (1..rounds) do { round ->
        total := total + treeOfDepth(3 + (round % 8)).count
        total := total + chainTo(50 + (round % 50)).reversedOnto(end).sum
    }
    total + survivor.count
}

harness.measure { size -> allocate(size) } full 4000 giving 13734767 small 4 giving 6159
