// A module that is loaded by name is checked too.
import "mirror" as mirror
print(mirror.loadModule "staged_part".answer)
// expect: parseChecker staged_part
// expect: astChecker staged_part
// expect: atStart staged_part
// expect: part
// expect: atEnd 1
// expect: 1
