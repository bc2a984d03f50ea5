// Every outcome of a scenario is checked, and its parts must come in order.
dialect "scenarios"

feature "Doubling" do {
    var x := 1
    scenario "holds" Given { x := 2 } And { x := x + 1 } When { x := x * 2 } Then { x } ShouldBe { 6 }
    scenario "breaks" When { x := x * 2 } Then { x } ShouldBe { 2 } And { x + 1 } ShouldBe { 4 }
}
// expect: Doubling: 2 run, 1 failed, 0 errors
// expect: Failures:
// expect:     breaks: ‹3› should be ‹4› (line 7)

def steps = outer
steps.scenario "no event" Given { } Then { 1 } ShouldBe { 1 }
// expect error: When
