// Dictionaries keep the order of insertion, and as collections hold their values.
def ages = dictionary ["ann" :: 30, "bob" :: 25]
print(ages.at "cy" put(25).at "ann" put 31)  // expect: dictionary [ann::31, bob::25, cy::25]
print([ages.at "bob", ages.at "di" ifAbsent { 0 }, ages.size, ages.first])  // expect: [25, 0, 3, 31]
try { ages.at "di" } catch { e -> print(e) }  // expect: NoSuchObject: the dictionary does not contain the key "di"
print([ages.containsKey "cy", ages.containsValue 25, ages.contains "cy"])  // expect: [true, true, false]
print([ages.keys, ages.values, ages.bindings])  // expect: [[ann, bob, cy], [31, 25, 25], [ann::31, bob::25, cy::25]]
print(ages.fold { sum, age -> sum + age } startingWith 0)  // expect: 81
print([ages.copy.removeKey "ann", ages.copy.removeValue 25])
// expect: [dictionary [bob::25, cy::25], dictionary [ann::31]]
print([ages.copy.removeAllKeys ["ann", "cy"], ages.copy.removeAllValues [25, 31]])
// expect: [dictionary [bob::25], dictionary []]
try { ages.removeKey "di" } catch { e -> print(e.exception) }  // expect: NoSuchObject
print(ages ++ dictionary ["bob" :: 1])  // expect: dictionary [ann::31, bob::1, cy::25]
print(ages -- dictionary ["bob" :: 1])  // expect: dictionary [ann::31, cy::25]
print([ages == (ages.bindings.sortedBy { a, b -> a.value - b.value } >> dictionary), ages == [31, 25, 25]])
// expect: [true, false]
ages.keysAndValuesDo { name, age -> ages.at(name) put(age + 1) }
print(ages >> list)  // expect: list [ann::32, bob::26, cy::26]
try { ages.keysDo { name -> ages.removeKey(name) } } catch { e -> print(e.exception) }
// expect: ConcurrentModification
print(ages.clear << ["x" :: 1])  // expect: dictionary [x::1]

// Keys whose hashes all collide are still told apart.
class clash(n) {
    use equality
    method id { n }
    method ==(other) { n == other.id }
    method hash { 0.5 }
}
def crowded = dictionary.empty
for (1..9) do { n -> crowded.at(clash(n)) put(n) }
for ([5, 9, 1]) do { n -> crowded.removeKey(clash(n)) }
print([crowded.values, crowded.at(clash 4)])  // expect: [[2, 3, 4, 6, 7, 8], 4]
