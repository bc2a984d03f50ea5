// Generalised requests: repeated, optional and variadic parts, each requested in several shapes.
import "harness" as harness

method invoice(fee) +item(price, quantity) ?discount(percent) {
    var total := fee
    for (price) and (quantity) do { p, q -> total := total + p * q }
    for (percent) do { each -> total := total - (total * each / 100).floor }
    total
}

method classify(subject) *(when(test) give(outcome)) otherwise(fallback) {
    for (test.indices) do { i ->
        if (test.at(i).apply(subject)) then { return outcome.at(i) }
    }
    fallback
}

method largest(first, *others) {
    others.fold { best, each -> max(best, each) } startingWith(first)
}

method sell(orders) {
    var checksum := 0
    for (1..orders) do { order ->
        def units = order % 13
        def single = invoice 5 item(order % 90, units)
        def bulk = invoice 0 item(12, units) item(order % 7, 40) item(3, 3) discount(order % 30)
        def postage = classify(bulk)
            when { amount -> amount > 300 } give 0
            when { amount -> amount > single } give 4
            otherwise 9
        def gift = classify(units) when { n -> n == 12 } give 20 otherwise 0
        checksum := harness.mix(checksum, largest(single, bulk, 100) + largest(postage, gift))
    }
    checksum
}

harness.measure { size -> sell(size) } full 400000 giving 121399 small 40 giving 352252
