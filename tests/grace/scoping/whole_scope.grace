// A declaration is visible throughout its scope, so blocks can be mutually recursive.
method isEven(number) {
    def even = { n -> if (n == 0) then { true } else { odd.apply(n - 1) } }
    def odd = { n -> if (n == 0) then { false } else { even.apply(n - 1) } }
    even.apply(number)
}
print(isEven 7)  // expect: false

method tooSoon {
    print(value)
    def value = 1
}
tooSoon  // expect error: uninitialised variable value
