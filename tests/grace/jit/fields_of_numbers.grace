// A field that has held only small integers is given other numbers, while many objects have it.
class account(opening) {
    def opened is public = opening
    var balance is public := opening
}
method total(accounts) { accounts.fold { sum, each -> sum + each.balance + each.opened } startingWith 0 }

def accounts = (1..500).map { n -> account(n) } >> list
repeat 3 times { total(accounts) }
accounts.first.balance := 1.5
print(total(accounts))  // expect: 250500.5
accounts.add(account 0.25)
print(total(accounts))  // expect: 250501

// Its whole numbers still serve as indices, keys and bits.
def third = accounts.third.balance
print ["abc".at(third), (dictionary [3::"three"]).at(third), third.bitOr 4, third.asDebugString, third.isInteger]
// expect: [c, three, 7, 3, true]

accounts.second.balance := "closed"
print [accounts.first.balance, accounts.second.balance, accounts.last.opened]  // expect: [1.5, closed, 0.25]

// Each of these classes meets its odd value in compiled code.
class signed { var value is public := 0 }
class large { var value is public := 0 }
class undefined { var value is public := 0 }
method halve(n) into(it) {
    for (1..900) do { each -> it.value := (if (each < 900) then { each * 2 } else { n }) * 0.5 }
    it.value
}
print(1 / halve(-0) into(signed))           // expect: -infinity
print(halve 4294967296 into(large))         // expect: 2147483648
print((halve(0 / 0) into(undefined)).isNaN) // expect: true

// An object that was optimised away is rebuilt with the doubles that its fields should have.
class pair(a, b) {
    var x is public := a
    var y is public := b
}
var kept := pair(0.5, 0.5)
method area(it) { it.x * it.y }
for (1..1000) do { n ->
    def it = pair(n, 2)
    if (n == 950) then { kept := it }
    area(kept)
}
print(area(kept))  // expect: 1900
