// Compiled code compares short strings by their first seven characters and their length.
// These are in order of code points.
def texts = [
    "", "\u0000", "\u0000\u0000", "a", "a\u0000", "ab", "abcdef", "abcdefg", "abcdefg\u0000", "abcdefgh",
    "abcdefghi", "abcdefgi", "abcdefh", "aé", "aλ", "b" * 31, "b" * 32, "b" * 33, "\u007f", "\u0080", "ÿ", "ÿÿ", "Ā", "𝔸"
]
// Equal strings that are other objects, and were once part of wide text.
def twins = texts.map { each -> ("λ" ++ each ++ "λ").substringFrom 2 size(each.size) } >> list

method relationsOf(a, b) { [a < b, a ≤ b, a == b, a ≠ b, a ≥ b, a > b] }
method withConstants(s) { [s < "a", "a" ≤ s, s == "ab", "abcdefg" == s, s ≠ "abcdefgh", s ≥ "abcdefgh", s > "ÿ", s == ""] }

var wrong := 0
texts.keysAndValuesDo { i, a ->
    twins.keysAndValuesDo { j, b ->
        if (relationsOf(a, b) ≠ [i < j, i ≤ j, i == j, i ≠ j, i ≥ j, i > j]) then { wrong := wrong + 1 }
        if (withConstants(b) ≠ [j < 4, 4 ≤ j, j == 6, 8 == j, j ≠ 10, j ≥ 10, j > 21, j == 1]) then { wrong := wrong + 1 }
    }
}
print(wrong)  // expect: 0

method isEqual(text, other) { text == other }
repeat 450 times { isEqual("ab", twins.at 6) }
print([1, true, done, ["a", "b"], "ab"].map { other -> isEqual("ab", other) } >> sequence)
// expect: [false, false, false, false, true]
