import "io" as io

io.spawn("/no/such/program", [])    // expect error: cannot run "/no/such/program"
