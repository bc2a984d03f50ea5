// The control structures, given blocks that are not literal, so that their definitions in the library run.
def yes = { true }
def no = { false }
def one = { 1 }
def two = { 2 }
print([if (true) then (one), if (false) then (one), if (no) then (one) else (two)])  // expect: [1, done, 2]
print(if (false) then (one) elseif (no) then (one) elseif (yes) then (two) else (one))  // expect: 2
try { if (3) then (one) } catch { e -> print(e) }
// expect: TypeError: the condition is 3, which does not have type Boolean
var count := 0
def step = { count := count + 1 }
def isSmall = { count < 3 }
while (isSmall) do (step)
do (step) while (isSmall)
repeat 1.5 times (step)
print(count)  // expect: 6
try { while (true) do (step) } catch { e -> print(e.exception) }  // expect: TypeError
print(valueOf(two))  // expect: 2
print([true && no, false && one, false || yes, true || one, !true, false.not])
// expect: [false, false, true, true, false, true]
print([true.ifTrue(one), true.ifFalse(one), false.ifTrue(one) ifFalse(two), false.ifFalse(one) ifTrue(two)])
// expect: [1, done, 2, 1]
