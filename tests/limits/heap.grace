// Each way of filling the heap raises OutOfMemory, after which its garbage is reclaimed.
class link(rest) { def next = rest }
method holdInFrames {
    def held = list(1..500)
    holdInFrames + held.size
}
method tree(height) { if (height == 0) then { 0 } else { [tree(height - 1), tree(height - 1)] } }
method forever(action) { while { true } do { action.apply } }

method exhaust(name) by(action) {
    try { action.apply } catch { _: OutOfMemory -> print(name) }
}

exhaust "chain" by {
    var chain := 0
    forever { chain := link(chain) }
}
exhaust "list" by {
    def items = list.empty
    forever { items.add 1 }
}
exhaust "dictionary" by {
    def table = dictionary.empty
    forever { table.at(table.size) put 1 }
}
exhaust "string" by {
    var text := "λ"
    forever { text := text ++ "more" }
}
exhaust "arrays" by {
    def arrays = list.empty
    forever { arrays.add(primitiveArray.new(5e5)) }
}
exhaust "frames" by { holdInFrames }
exhaust "tree" by { tree 60 }
print(list(1..100000).size)
