// Long strings are joined without a copy until their characters are needed. No program can tell.
def a = "a" * 300
def b = "b" * 300
def wide = "λ" * 300
method rope { a ++ b }
def flat = "a" * 600
def same = flat.substringFrom 1 to 300 ++ b

// Each of these is the first to read its rope.
print [rope.size, rope.at 300, rope.at 301, rope.last, rope.ord, rope.startsWithLetter]
// expect: [600, a, b, b, 97, true]
print [rope.indexOf "ab", rope.lastIndexOf "a", rope.contains "ba", rope.endsWith(b), flat.contains(rope)]
// expect: [300, 300, false, true, false]
print [rope.asUpper.at 301, rope.reversed.first, (rope.split "ab").size, (rope.replace "a" with "").size]
// expect: [B, b, 2, 300]
print [(rope * 2).at 601, "<{rope}>".size, rope.trim.size, rope.asDebugString.size, rope.asNumber.isNaN]
// expect: [a, 602, 600, 602, true]
print(((" " * 300) ++ (("0" * 299) ++ "7")).asNumber)  // expect: 7
print(try { Exception.raise(rope) } catch { problem -> problem.message == same })  // expect: true

// Comparison and hashing.
print [rope == same, same == rope, rope == flat, rope ≠ (b ++ a), rope == 600]  // expect: [true, true, false, true, false]
print [flat < rope, rope < (b ++ a), rope ≤ rope, rope.compare(a ++ wide), rope > a]  // expect: [true, true, true, -1, true]
print [rope.hash == same.hash, (a ++ (b ++ wide)).hash == (rope ++ wide).hash]   // expect: [true, true]
def table = dictionary [rope::1, (a ++ wide)::2]
print [table.at(same), table.at(a ++ wide), table.containsKey(b ++ a), (set [rope, rope, same]).size]
// expect: [1, 2, false, 1]

// Substrings within one part, across two, and of no part at all.
method mixed { (a ++ wide) ++ (b ++ ("𝔸" * 300)) }
print [mixed.substringFrom 299 to 302, mixed.substringFrom 600 to 601, mixed.substringFrom 900 to 901]
// expect: [aaλλ, λb, b𝔸]
print [mixed.substringFrom 601 to 900 == b, (mixed.substringFrom 601 to 900).hash == b.hash]  // expect: [true, true]
print [(mixed.substringFrom 1201).size, (mixed.substringFrom 301 to 300).size, mixed.substringFrom 5 size 1 == "a"]
// expect: [0, 0, true]
print [(rope.substringFrom 1 to 301).last, (rope.substringFrom 1 to 599).size, (rope.substringFrom 2).at 300]
// expect: [b, 599, b]

// Several strings grow from one, and none sees another's end.
def stem = rope
def twigs = ["1", "2", "λ"].map { end -> stem ++ end } >> list
stem.first
def more = ["3", "4"].map { end -> stem ++ end } >> list
print((twigs ++ more).map { each -> each.substringFrom 600 } >> sequence)  // expect: [b1, b2, bλ, b3, b4]
