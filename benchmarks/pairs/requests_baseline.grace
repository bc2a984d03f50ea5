// The work of requests.grace, with a linear method whose callers build the sequences.
import "../harness" as harness

method invoice(fee) prices(price) quantities(quantity) discounts(rebate) {
    var total := fee
    for (price.indices) do { i -> total := total + price.at(i) * quantity.at(i) }
    for (rebate) do { each -> total := total - each }
    total
}

method sell(orders) {
    var checksum := 0
    for (1..orders) do { order ->
        def single = invoice 5 prices [order % 90] quantities [2] discounts []
        def bulk = invoice 50 prices [12, order % 7] quantities [order % 13, 40] discounts [order % 30]
        checksum := harness.mix(checksum, single + bulk)
    }
    checksum
}

harness.measure { size -> sell(size) } full 1000000 giving 526271 small 40 giving 355543
