method store(value) {
    type Sized = interface { size -> Number; copy -> Sized }
    var kept: Sized
    { kept := value }.apply
    kept.size
}
print(store(list [1, 2]))  // expect: 2
store 3                    // expect error: TypeError
