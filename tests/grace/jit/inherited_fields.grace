// One load serves the classes that have a field in the same slot. A store through any of them must
// be seen, and a class that has the field elsewhere must not be read there.
class vehicle(start) { var position is public := start }
class car(start) { inherit vehicle(start) }
class bus(start) { inherit vehicle(start); var seats := 50 }
class boat(start) {
    def sails is public = -1
    var position is public := start
}
def leader = bus 2
def fleet = list [car 1, leader, car 3]

method advanceLeaderAndSum {
    var total := 0
    for (fleet) do { each ->
        total := total + each.position
        leader.position := leader.position + 1
        total := total + each.position
    }
    leader.position := 2
    total
}
repeat 600 times { advanceLeaderAndSum }
print(advanceLeaderAndSum)  // expect: 15
fleet.add(boat 100)
print(advanceLeaderAndSum)  // expect: 215
fleet.first.position := 0.25
print(advanceLeaderAndSum)  // expect: 213.5
