// A tree whose every branch is a smaller tree. It is written to tree.svg.
dialect "logo"

method branch(length) {
    penWidth := length / 9
    penColor := if (length < 20) then { green } else { sienna }
    forward(length)
    if (length > 12) then {
        turnLeft 28
        branch(length * 0.74)
        turnRight 50
        branch(length * 0.68)
        turnLeft 22
    }
    stepBack(length)
}

method stepBack(distance) {
    penUp
    forward(-distance)
    penDown
}

createCanvas(360 @ 300)
speed := 6
stepBack 130
branch 75
