// Writes 50 MB of sales as CSV and reads them back: to and from a file, and then a string.
// The time of each step goes to standard error.
import "csv" as csv
import "io" as io
import "random" as random
import "sys" as sys

def count = if (sys.arguments.contains "small") then { 200 } else { 600000 }
def towns = ["Leeds", "Zürich", "Kraków", "Porto", "東京", "Cork", "Lyon"]

var state := 1931
method below(limit) {
    state := (state * 48271) % 2147483647
    state % limit
}

method note {
    if (below 4 == 0) then { "Door {below 500},\nring \"twice\"" } else { "Delivered in {below 90} minutes" }
}

method sale(number) {
    def day = "2024-{10 + below 3}-{10 + below 19}"
    [number, day, "Customer {below 1000000}", towns.at(1 + below 7), "SKU-{below 100000}", below 100000 / 100, note]
}

method time(title) of(work) {
    def start = sys.elapsedTime
    def result = work.apply
    io.error.write "{title}: {((sys.elapsedTime - start) * 1000).rounded} ms\n"
    result
}

method checksum(rows) { rows.map { row -> row.size + row.at 6.size + row.last.size }.sum }

def folder = if (sys.environ.contains "TMPDIR") then { sys.environ.at "TMPDIR" } else { "/tmp" }
def path = "{folder}/sales-{random.integerIn 1 to 1e9}.csv"
def sales = list((1..count).map { number -> sale(number) })
time "write" of { csv.write(sales) to(path) }
print(checksum(time "read" of { csv.read(path) }))
io.unlink(path)

def text = time "format" of { csv.format(sales) }
print(text.size)
print(checksum(time "parse" of { csv.parse(text) }))
