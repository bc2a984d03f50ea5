import "unicode" as unicode

print(unicode.name "ß")                                     // expect: LATIN SMALL LETTER SHARP S
print(unicode.lookup "DAGGER".ord)                          // expect: 8224
print(sequence("aÉ٣ +中".map { each -> unicode.category(each) }))  // expect: [Ll, Lu, Nd, Zs, Sm, Lo]
print(unicode.category 0x378)                               // expect: Cn
def wordy = unicode.pattern ["L", "_".ord] not ["Lu"]
print [wordy.matches "é", wordy.matches "_", wordy.matches "É", wordy.matches "", wordy.matches(done)]
// expect: [true, true, false, false, false]
