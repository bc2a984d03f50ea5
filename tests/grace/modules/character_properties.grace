import "unicode" as unicode
print(["a", "א", "ع", "1", " "].map { each -> unicode.bidirectional(each) })  // expect: [L, R, AL, EN, WS]
print [unicode.combining 0x301, unicode.combining "a"]  // expect: [230, 0]
print [unicode.mirrored "(", unicode.mirrored "∑", unicode.mirrored "a"]  // expect: [true, true, false]
