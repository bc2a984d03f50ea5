// Every checker runs before any module but a dialect does.
dialect "staged"
import "plain_part" as plain
import "staged_part" as part
print "main"
method answer { part.answer + 1 }
// expect: parseChecker staged_part
// expect: astChecker staged_part
// expect: parseChecker order_of_hooks
// expect: astChecker order_of_hooks
// expect: plain
// expect: atStart staged_part
// expect: part
// expect: atEnd 1
// expect: atStart order_of_hooks
// expect: main
// expect: atEnd 2
