// A choice between cheap values computes both. What is not chosen must leave no trace.
method bumped(n) if(isWanted) { if (isWanted) then { n + 1 } else { n } }
method lesser(a, b) { if (a < b) then { a } else { b } }
for (1..1000) do { n ->
    bumped(n) if(n.isEven)
    lesser(n + 0.5, 500.25)
}
print(bumped 2147483647 if(false))  // expect: 2147483647
print(bumped 2147483647 if(true))  // expect: 2147483648

def nan = 0 / 0
print(lesser(nan, 0.5))  // expect: 0.5
print(lesser(0.5, nan))  // expect: NaN
print(1 / lesser(0.5 - 0.5, -0.5 * 0))  // expect: -infinity

def levels = (1..37).map { n -> ((n * 29) % 41) - 20 } >> list
def clipped = list.withSize 37 filledWith 0
repeat 100 times {
    for (1..37) do { index -> clipped.at(index) put(min(max(levels.at(index), -5), 5)) }
}
print(clipped.fold { sum, each -> sum + each } startingWith 0)  // expect: 1
