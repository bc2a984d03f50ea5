// The collector moves objects that only suspended frames hold, compiled and interpreted in turn.
class node(number, rest) {
    method total { number + rest.total }
}
def end = object { method total { 0 } }

method viaBlock(block) { try { block.apply } finally { list.empty } }
method viaText(depth) {
    def shown = object { method asString { "{descend(depth)}" } }
    ("" ++ shown).asNumber
}

method descend(depth) {
    if (depth == 0) then { return list(1..300).size }
    def held = node(depth, node(1, end))
    def fraction = depth / 4
    def text = "d{depth}"
    def below = if (depth.isEven) then { viaBlock { descend(depth - 1) } } else { viaText(depth - 1) }
    below + held.total + fraction + text.size
}

var total := 0
repeat 120 times { total := total + descend 8 }
print(total)    // expect: 44280
