import "mirror" as mirror
import "option" as option

def first = mirror.loadModule("late" ++ "comer")  // expect: loading
print(first.both(true, false))  // expect: false
print(mirror.isTheSame(first, mirror.loadModule "latecomer"))  // expect: true
print(mirror.isTheSame(option, mirror.loadModule "option"))  // expect: true

// The module declares `&&`, which this one was compiled without seeing.
print(first.maybe && { true })  // expect: perhaps

try { mirror.loadModule "absent" } catch { e: EnvironmentException -> print(e.message) }
// expect: cannot load "absent": cannot find the module "absent"
