// Moves money between accounts, appending each transfer to a journal that is flushed before the next.

import "io" as io

def scale = 750
def path = "weak_spots_bank_journal.grace.tmp"
def balances = (1..50).map { _ -> 1000 } >> list

def heading = io.open(path, "w")
heading.write "journal of {balances.size} accounts\n"
heading.close

def journal = io.open(path, "a")
var refused := 0
for (1..(scale * 1000)) do { serial ->
    def payer = ((serial * 7) % 50) + 1
    def payee = ((serial * 13) % 47) + 1
    def amount = ((serial * 37) % 211) + 1
    if (balances.at(payer) < amount) then {
        refused := refused + 1
        journal.write "{serial}: account {payer} cannot pay {amount}\n"
    } else {
        balances.at(payer) put(balances.at(payer) - amount)
        balances.at(payee) put(balances.at(payee) + amount)
        journal.write "{serial}: account {payer} pays {amount} to account {payee}\n"
    }
    journal.flush
}
journal.close

def written = io.open(path, "r")
print "{refused} transfers refused, {written.size} characters in the journal"
written.close
io.unlink(path)
