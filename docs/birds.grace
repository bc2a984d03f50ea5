trait swimmer { method move { "swims" } }
trait flier { method move { "flies" } }
class penguin(name, egg) {
    inherit egg.hatch
    use flier exclude move
    use swimmer alias dive = move
    method describe { "{name} {move}" }
}
