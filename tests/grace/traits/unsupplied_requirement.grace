trait needy { method size is required; method isEmpty { size == 0 } }
object { use needy }.isEmpty  // expect error: size
