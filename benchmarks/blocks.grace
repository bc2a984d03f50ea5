// Blocks: queries with map, filter, fold and sort, composed functions, and closures that keep state.
import "harness" as harness

class employee(age', salary', team') {
    def age is public = age'
    def salary is public = salary'
    def team is public = team'
}

method compose(f, g) { { x -> g.apply(f.apply(x)) } }

method runningTotal {
    var total := 0
    return { amount ->
        total := (total + amount) % 10007
        total
    }
}

method report(staff) forTeam(number) bonus(percent) {
    def members = list.withAll(staff.filter { each -> each.team == number })
    def raised = compose({ pay -> pay * (100 + percent) }, { pay -> (pay / 100).floor })
    def payroll = members.map { each -> raised.apply(each.salary) }.fold { a, b -> a + b } startingWith 0
    def seniors = list.withAll(members.filter { each -> each.age > 55 }.map { each -> each.salary })
    def accumulate = runningTotal
    var ranking := 0
    seniors.sortBy { a, b -> b - a }.do { pay -> ranking := ranking + accumulate.apply(pay) }
    def hasTrainee = members.anySatisfy { each -> each.age < (20 + percent) }
    payroll + ranking + (if (hasTrainee) then { 1 } else { 0 })
}

method review(rounds) {
    def random = harness.randomSeeded 23
    def staff = list.empty
    repeat 300 times { staff.add(employee(20 + random.below 45, 2000 + random.below 5000, random.below 4)) }
    (1..rounds).fold { checksum, round ->
        harness.mix(checksum, report(staff) forTeam(round % 4) bonus(round % 9))
    } startingWith 0
}

harness.measure { size -> review(size) } full 7400 giving 6175 small 3 giving 141968
