// Sums up a CSV file of sales, town by town:  gracejit sales_summary.grace FILE

import "csv" as csv
import "io" as io
import "sys" as sys

if (sys.arguments.size ≠ 1) then {
    io.error.write "usage: gracejit sales_summary.grace FILE\n"
    sys.exit 2
}

method number(column) of(sale) {
    def value = sale.at(column).asNumber
    if (value.isNaN) then { UserException.raise "the {column} is not a plain number in {sale}" }
    value
}

method amountOf(sale) { (number "count" of(sale)) * (number "price" of(sale)) }
method money(amount) { amount.asStringDecimals 2 thousands "," }

def sales = csv.readRecords(sys.arguments.first)
def towns = sales.groupedBy { sale -> sale.at "town" }
def nameWidth = (towns.keys ++ ["total"]).map { name -> name.size }.greatest

method printRow(name, cells) {
    print(name.padRightTo(nameWidth + 1) ++ cells.map { cell -> cell.padLeftTo 9 }.joinedBy " ")
}

method summarise(group) under(name) {
    def amounts = group.map { sale -> amountOf(sale) }
    printRow(name, [group.size, money(amounts.least), money(amounts.greatest), money(amounts.sum)])
}

printRow("town", ["sales", "least", "greatest", "sum"])
towns.keys.sorted.do { town -> summarise(towns.at(town)) under(town) }
if (sales.isEmpty.not) then { summarise(sales) under "total" }

// arguments: sales.csv
// expect: town       sales     least  greatest       sum
// expect: Leeds          2    600.00  1,647.00  2,247.00
// expect: Porto          2    478.80    549.00  1,027.80
// expect: Zürich         3    239.40  3,798.00  4,537.40
// expect: total          7    239.40  3,798.00  7,812.20
