// The work of paths.libretto, in Grace.
class item(givenWeight: Number, givenPrice: Number) {
    def weight is public = givenWeight
    def price is public = givenPrice
}

method taxed(price) { price + (price ÷ 5) }

method checksum(numbers) {
    var sum := 0
    for (numbers) do { number -> sum := (sum * 31 + number) % 1000003 }
    sum
}

def items = list.empty
for (1..200000) do { n -> items.add(item((n * 7) % 100, (n * 13) % 1000)) }
var total := 0
for (1..200) do { round ->
    def prices = list.empty
    for (items) do { each ->
        if (each.weight > (round % 50)) then { prices.add(taxed(each.price)) }
    }
    total := total + checksum(prices)
}
print(total)
