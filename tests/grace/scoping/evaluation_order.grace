// An operand keeps the value that it had when it was evaluated.
method orders {
    var x := 1
    print(x + valueOf { x := 10; x })
    print [x, valueOf { x := 20; 0 }, x]
    x := (x > 0) && { x == 20 }
    print(x)
}
orders
// expect: 11
// expect: [10, 0, 20]
// expect: true
