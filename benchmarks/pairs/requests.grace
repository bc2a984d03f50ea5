// A generalised request. requests_baseline.grace does the same work with a linear method.
import "../harness" as harness

method invoice(fee) +item(price, quantity) ?discount(rebate) {
    var total := fee
    for (price.indices) do { i -> total := total + price.at(i) * quantity.at(i) }
    for (rebate) do { each -> total := total - each }
    total
}

method sell(orders) {
    var checksum := 0
    for (1..orders) do { order ->
        def single = invoice 5 item(order % 90, 2)
        def bulk = invoice 50 item(12, order % 13) item(order % 7, 40) discount(order % 30)
        checksum := harness.mix(checksum, single + bulk)
    }
    checksum
}

harness.measure { size -> sell(size) } full 1000000 giving 526271 small 40 giving 355543
