// Writes 50 MB of orders as JSON and reads them back: to and from a file, and then a string.
// The time of each step goes to standard error.
import "io" as io
import "json" as json
import "random" as random
import "sys" as sys

def count = if (sys.arguments.contains "small") then { 200 } else { 150000 }
def towns = ["Leeds", "Zürich", "Kraków", "Porto", "東京", "Cork", "Lyon"]
def states = ["open", "paid", "sent", "returned"]

var state := 1931
method below(limit) {
    state := (state * 48271) % 2147483647
    state % limit
}

method item { dictionary ["code"::"SKU-{below 100000}", "count"::(1 + below 9), "price"::(below 100000 / 100)] }

method order(number) {
    dictionary [
        "id"::number,
        "customer"::"Customer number {below 1000000}",
        "town"::towns.at(1 + below 7),
        "state"::states.at(1 + below 4),
        "urgent"::(below 5 == 0),
        "coupon"::json.null,
        "place"::list [below 1000000 / 7001, below 1000000 / 11003],
        "note"::"Leave it at door {below 500},\nand ring \"twice\" if nobody answers",
        "items"::list [item, item]
    ]
}

method time(title) of(work) {
    def start = sys.elapsedTime
    def result = work.apply
    io.error.write "{title}: {((sys.elapsedTime - start) * 1000).rounded} ms\n"
    result
}

method checksum(all) {
    all.map { each -> each.at "items".last.at "count" + each.at "note".size }.sum
}

def folder = if (sys.environ.contains "TMPDIR") then { sys.environ.at "TMPDIR" } else { "/tmp" }
def path = "{folder}/orders-{random.integerIn 1 to 1e9}.json"
def orders = list((1..count).map { number -> order(number) })
time "write" of { json.write(orders) to(path) }
print(checksum(time "read" of { json.read(path) }))
io.unlink(path)

def text = time "format" of { json.format(orders) }
print(text.size)
print(checksum(time "parse" of { json.parse(text) }))
