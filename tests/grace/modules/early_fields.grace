// A mirror can give a `def` a value until its initialiser runs, and compiled code sees both values.
import "mirror" as mirror

class prepared {
    mirror.reflect(self).uninitialisedDefs.do { field -> field.bindEarly "early {field.name}" }
}

class sample {
    inherit prepared
    def before is public = later
    def later is public = "final"
    def after is public = later
}

repeat 3 times {
    def it = sample
    print [it.before, it.after, mirror.reflect(it).uninitialisedDefs.size]
}
// expect: [early later, final, 0]
// expect: [early later, final, 0]
// expect: [early later, final, 0]
