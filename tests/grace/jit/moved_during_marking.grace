// The only reference to an old object moves from holder to holder, with nothing allocated meanwhile.
// Under `--gc-stress` the old space is being marked, and may have passed the new holder already.
class parcel(label) {
    def contents is public = list [label]
}
class locker(item) {
    var held is public := item
}

def count = 40
def lockers = (1..count).map { index -> locker(parcel(index)) } >> list
def shelf = (1..count).map { index -> parcel(count + index) } >> list
def crates = (1..4).map { index -> list [parcel(2 * count + index)] } >> list

method rotateFields {
    def first = lockers.first.held
    for (2..count) do { index -> lockers.at(index - 1).held := lockers.at(index).held }
    lockers.last.held := shelf.first
    for (2..count) do { index -> shelf.at(index - 1) put(shelf.at(index)) }
    shelf.at(count) put(first)
}

// These copy many elements at once.
method rotateCrates {
    for (2..4) do { index ->
        crates.at(index - 1).addAll(crates.at(index))
        crates.at(index).removeFirst
    }
    crates.last.add(crates.first.removeFirst)
}

var garbage := done
repeat 300 times {
    rotateFields
    rotateCrates
    garbage := parcel 0
}

method total(parcels) { parcels.fold { sum, each -> sum + each.contents.first } startingWith 0 }
print(total(lockers.map { each -> each.held }) + total(shelf))  // expect: 3240
print(total(crates.map { each -> each.first }))  // expect: 330
print(lockers.first.held.contents)  // expect: list [61]
