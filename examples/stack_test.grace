// Scenarios for a list that is used as a stack. `gracejit test examples` finds and runs them.

dialect "scenarios"

feature "A stack" do {
    def stack = list.empty
    var popped

    scenario "the last in is the first out"
        Given { stack.addLast "plate" }
        And { stack.addLast "cup" }
        When { popped := stack.removeLast }
        Then { popped } ShouldBe { "cup" }
        And { stack.size } ShouldBe { 1 }

    scenario "each scenario starts afresh"
        When { stack.addLast "spoon" }
        Then { stack } ShouldBe { ["spoon"] }
}

exit

// expect: A stack: 2 run, 0 failed, 0 errors
