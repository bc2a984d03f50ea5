dialect "faulty_checker_dialect"
// expect error: NoSuchMethod
// expect error: faulty_checker_dialect.grace:2:42
