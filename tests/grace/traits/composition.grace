trait walker { method move { "walk" }; method legs { 2 } }
trait swimmer { method move { "swim" }; method speed is required; method race { "at {speed}" } }
class animal { method legs { 4 }; method speed { 3 } }
def penguin = object {
    inherit animal
    use walker alias walk = move
    use swimmer alias swim = move
    method move { "{walk} and {swim}" }
}
print "{penguin.move} on {penguin.legs} {penguin.race}"    // expect: walk and swim on 2 at 3
print(object { use walker exclude move; use swimmer }.move)  // expect: swim
