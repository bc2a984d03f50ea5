type Lock = interface {
    open(key) -> Done
    open(code: Number) -> Boolean  // expect rejected: 'open(_)' is declared twice in the same interface
}
