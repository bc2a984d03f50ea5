dialect "staged"
// expect: parseChecker aborted
// expect: astChecker aborted
// expect: atStart aborted
// expect: atAbort
[].first  // expect error: BoundsError
