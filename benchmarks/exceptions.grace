// Exceptions: bank transfers, some of which are refused several calls deep and rolled back.
import "harness" as harness

def Refusal = Exception.refine "Refusal"
def Overdrawn = Refusal.refine "Overdrawn"
def OverLimit = Refusal.refine "OverLimit"

class accountHolding(opening) {
    var balance is readable := opening

    method withdraw(amount) {
        if (amount > balance) then { Overdrawn.raise "not enough money" with(amount - balance) }
        balance := balance - amount
    }

    method deposit(amount) {
        if ((balance + amount) > 2000) then { OverLimit.raise "too much money" with(amount) }
        balance := balance + amount
    }
}

class bank {
    var attempts is readable := 0

    method transfer(amount) from(payer) to(payee) {
        try {
            payer.withdraw(amount)
            payee.deposit(amount)
        } catch { problem: OverLimit ->
            payer.deposit(amount)
            Refusal.raise "rolled back" with(problem.data)
        } finally {
            attempts := attempts + 1
        }
    }
}

method trade(count) {
    def random = harness.randomSeeded 13
    def accounts = list.empty
    repeat 20 times { accounts.add(accountHolding 1000) }
    def clearing = bank
    var shortfall := 0
    var returned := 0
    repeat (count) times {
        try {
            clearing.transfer(random.below 300) from(random.pick(accounts)) to(random.pick(accounts))
        } catch { problem: Overdrawn ->
            shortfall := shortfall + problem.data
        } catch { problem: Refusal ->
            returned := returned + problem.data
        }
    }
    def balances = accounts.fold { checksum, each -> harness.mix(checksum, each.balance) } startingWith 0
    balances + shortfall + returned + clearing.attempts
}

harness.measure { size -> trade(size) } full 43000 giving 1615409 small 200 giving 241260
