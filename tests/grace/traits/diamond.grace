// One method that arrives by two routes is no conflict, and a trait may capture.
trait tagged(tag) { method label { tag } }
trait left { use tagged "same" }
trait right { use tagged "same" }
print(object { use left; use right }.label)  // expect: same
