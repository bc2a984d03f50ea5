// Edits a document held in an immutable rope, with a stack of earlier versions for undoing.

def scale = 36

type Rope = interface {
    text -> String
    size -> Number
    depth -> Number
    at(index: Number) -> String
    take(count: Number) -> Rope
    drop(count: Number) -> Rope
    leavesDo(action: Procedure1⟦Rope⟧) -> Done
}

class leaf(content: String) -> Rope {
    method text -> String { content }
    method size -> Number { content.size }
    method depth -> Number { 0 }
    method at(index: Number) -> String { content.at(index) }
    method take(count: Number) -> Rope { leaf(content.substringFrom 1 size(count)) }
    method drop(count: Number) -> Rope { leaf(content.substringFrom(count + 1)) }
    method leavesDo(action: Procedure1⟦Rope⟧) -> Done { action.apply(self) }
}

class branch(left: Rope, right: Rope) -> Rope {
    def size: Number is public = left.size + right.size
    def depth: Number is public = max(left.depth, right.depth) + 1
    method text -> String { left.text ++ right.text }
    method at(index: Number) -> String {
        if (index <= left.size) then { left.at(index) } else { right.at(index - left.size) }
    }
    method take(count: Number) -> Rope {
        if (count <= left.size) then { left.take(count) } else { join(left, right.take(count - left.size)) }
    }
    method drop(count: Number) -> Rope {
        if (count >= left.size) then { right.drop(count - left.size) } else { join(left.drop(count), right) }
    }
    method leavesDo(action: Procedure1⟦Rope⟧) -> Done {
        left.leavesDo(action)
        right.leavesDo(action)
    }
}

method join(left: Rope, right: Rope) -> Rope {
    if (left.size == 0) then { return right }
    if (right.size == 0) then { return left }
    if (((left.depth + right.depth) == 0) && ((left.size + right.size) <= 32)) then {
        return leaf(left.text ++ right.text)
    }
    branch(left, right)
}

method balanced(rope: Rope) -> Rope {
    def leaves: List⟦Rope⟧ = list.empty
    rope.leavesDo { each -> leaves.add(each) }
    joinAll(leaves) from 1 to(leaves.size)
}

method joinAll(leaves: List⟦Rope⟧) from(low: Number) to(high: Number) -> Rope {
    if (low == high) then { return leaves.at(low) }
    def middle = (low + high) ÷ 2
    join(joinAll(leaves) from(low) to(middle), joinAll(leaves) from(middle + 1) to(high))
}

class historyOf⟦T⟧(limit: Number) {
    def versions: List⟦T⟧ = list.empty
    method remember(version: T) -> Done {
        versions.addLast(version)
        if (versions.size > limit) then { versions.removeFirst }
    }
    method undo(current: T) -> T { if (versions.isEmpty) then { current } else { versions.removeLast } }
}

var bits: Number := 88172645
method random(limit: Number) -> Number {
    bits := bits.bitXor(bits.bitShiftLeft 13)
    bits := bits.bitXor(bits.bitShiftRightUnsigned 17)
    bits := bits.bitXor(bits.bitShiftLeft 5)
    bits.bitShiftRightUnsigned 1 % limit
}

def phrases = ["the ", "quick brown ", "fox", " jumps over ", "a lazy dog. ", "\n", "Meanwhile, in the kitchen, "]
var checksum := 0
var characters := 0
repeat (scale) times {
    def history = historyOf⟦Rope⟧(50)
    var document: Rope := leaf "Once upon a time. "
    repeat 6000 times {
        def action = random 10
        def cursor = random(document.size + 1)
        if (action == 0) then {
            document := history.undo(document)
        } else {
            history.remember(document)
            document := if (action <= 6) then {
                join(join(document.take(cursor), leaf(phrases.at(random(phrases.size) + 1))), document.drop(cursor))
            } else {
                join(document.take(cursor), document.drop(min(cursor + random 12, document.size)))
            }
        }
        if (document.depth > 30) then { document := balanced(document) }
        if (document.size > 0) then {
            checksum := (checksum * 33 + document.at(random(document.size) + 1).ord) % 999983
        }
    }
    characters := characters + document.size
}
print "characters {characters}, checksum {checksum}"
