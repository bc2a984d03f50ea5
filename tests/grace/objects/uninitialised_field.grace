object {
    method show { print(late) }
    show
    def late = 1
}
// expect error: uninitialised variable late
