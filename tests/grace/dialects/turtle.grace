dialect "logo"
print [position, angle, speed, penWidth, penColor == black]  // expect: [(125@125), 0, 1, 1, true]
turnLeft 90
forward 25
createCanvas(500 @ 300)
print [position, angle]  // expect: [(225@150), 270]
speed := 0.5
lineWidth := 3
lineColor := r 255 g 0 b 0
print [speed, penWidth, penColor == red]  // expect: [1, 3, true]
try { penColor := "red" } catch { e: TypeError -> print "no color" }  // expect: no color
forward(0 / 0)  // expect error: the distance cannot be NaN
