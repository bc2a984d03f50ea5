// Runs a year of weekly payrolls for salaried, hourly and commissioned staff, with overtime,
// pensions and banded tax. Money is in pence.

def scale = 100

type Timesheet = interface {
    hours -> Sequence⟦Number⟧
    sales -> Number
    totalHours -> Number
}
type Payslip = interface {
    add(label: String) amount(pence: Number) -> Done
    net -> Number
    linesDo(action: Procedure2⟦String, Number⟧) -> Done
}
type Employee = interface {
    department -> String
    payFor(sheet: Timesheet) inWeek(week: Number) -> Payslip
}

var seed: Number := 1944
method from(low: Number) to(high: Number) -> Number {
    seed := (seed * 16807) % 2147483647
    low + (seed % (high - low + 1))
}

def departments: Sequence⟦String⟧ = ["assembly", "despatch", "office", "research", "showroom"]

class bandAbove(threshold: Number) rate(percent: Number) {
    method taxOn(income: Number) afterWeeks(weeks: Number) -> Number {
        max(0, income - ((threshold * weeks) ÷ 52)) * percent / 100
    }
}
// Each rate is charged on top of those before it.
def bands = [bandAbove 1257000 rate 20, bandAbove 5027000 rate 20, bandAbove 12514000 rate 5]

class timesheet -> Timesheet {
    def hours: Sequence⟦Number⟧ is public = (1..5).map { _ -> from 6 to 11 } >> sequence
    def sales: Number is public = from 0 to 2000000
    method totalHours -> Number { hours.fold { sum, day -> sum + day } startingWith 0 }
}

class payslip -> Payslip {
    def lines: List⟦Binding⟦String, Number⟧⟧ = list.empty
    method add(label: String) amount(pence: Number) -> Done {
        if (pence != 0) then { lines.add(label::pence) }
        done
    }
    method net -> Number { lines.fold { sum, line -> sum + line.value } startingWith 0 }
    method linesDo(action: Procedure2⟦String, Number⟧) -> Done {
        lines.do { line -> action.apply(line.key, line.value) }
    }
}

trait pensionScheme {
    method pensionPercent -> Number is required
    method deductPension(slip: Payslip) -> Done {
        slip.add "pension" amount(-((slip.net * pensionPercent) ÷ 100))
    }
}

trait unionMembership {
    method deductDues(slip: Payslip) -> Done {
        slip.add "union dues" amount(-min(450, slip.net ÷ 200))
    }
}

class employee {
    def department: String is public = departments.at(from 1 to(departments.size))
    var taxableToDate: Number := 0
    var taxToDate: Number := 0

    method addEarnings(slip: Payslip, sheet: Timesheet) -> Done is abstract
    method addDeductions(slip: Payslip) -> Done { done }

    method payFor(sheet: Timesheet) inWeek(week: Number) -> Payslip {
        def slip: Payslip = payslip
        addEarnings(slip, sheet)
        addDeductions(slip)
        taxableToDate := taxableToDate + slip.net
        def due: Number = bands.fold { sum, band ->
            sum + band.taxOn(taxableToDate) afterWeeks(week)
        } startingWith 0
        slip.add "tax" amount(taxToDate - due.floor)
        taxToDate := due.floor
        slip
    }
}

class salaried(annual: Number) {
    inherit employee
    use pensionScheme
    method pensionPercent -> Number { 5 }
    method addEarnings(slip: Payslip, sheet: Timesheet) -> Done is override {
        slip.add "salary" amount(annual ÷ 52)
    }
    method addDeductions(slip: Payslip) -> Done is override { deductPension(slip) }
}

class manager(annual: Number) {
    inherit salaried(annual) alias addSalary(slip, sheet) = addEarnings(slip, sheet)
    method pensionPercent -> Number is override { 8 }
    method addEarnings(slip: Payslip, sheet: Timesheet) -> Done is override {
        addSalary(slip, sheet)
        slip.add "car allowance" amount 9500
    }
}

class seller(annual: Number) target(quota: Number) {
    inherit salaried(annual) alias addSalary(slip, sheet) = addEarnings(slip, sheet)
    method addEarnings(slip: Payslip, sheet: Timesheet) -> Done is override {
        addSalary(slip, sheet)
        slip.add "commission" amount((max(0, sheet.sales - quota) * 4) ÷ 100)
    }
}

class casual(rate: Number) {
    inherit employee
    method addEarnings(slip: Payslip, sheet: Timesheet) -> Done is override {
        slip.add "wages" amount(sheet.totalHours * rate)
    }
}

class machinist(rate: Number) {
    inherit casual(rate) alias addWages(slip, sheet) = addEarnings(slip, sheet)
    use pensionScheme
    use unionMembership
    method pensionPercent -> Number { 4 }
    method addEarnings(slip: Payslip, sheet: Timesheet) -> Done is override {
        addWages(slip, sheet)
        var extra: Number := 0
        for (sheet.hours) do { day: Number -> extra := extra + max(0, day - 8) }
        slip.add "overtime" amount((extra * rate) ÷ 2)
    }
    method addDeductions(slip: Payslip) -> Done is override {
        deductPension(slip)
        deductDues(slip)
    }
}

method hire -> Employee {
    match (from 1 to 10)
        case { 1 -> manager(from 60 to 160 * 100000) }
        case { 2 | 3 -> seller(from 20 to 30 * 100000) target(from 5 to 12 * 100000) }
        case { 4 | 5 -> casual(from 1100 to 1500) }
        case { 6 | 7 -> salaried(from 25 to 65 * 100000) }
        else { machinist(from 1500 to 2600) }
}

method post(pence: Number) under(key: String) in(totals: Dictionary⟦String, Number⟧) -> Done {
    totals.at(key) put(totals.at(key) ifAbsent { 0 } + pence)
    done
}

def byLabel: Dictionary⟦String, Number⟧ = dictionary.empty
def byDepartment: Dictionary⟦String, Number⟧ = dictionary.empty
repeat (scale) times {
    def staff: List⟦Employee⟧ = (1..200).map { _ -> hire } >> list
    for (1..52) do { week: Number ->
        for (staff) do { person: Employee ->
            def slip: Payslip = person.payFor(timesheet) inWeek(week)
            slip.linesDo { label, pence -> post(pence) under(label) in(byLabel) }
            post(slip.net) under(person.department) in(byDepartment)
        }
    }
}
for ([byLabel, byDepartment]) do { totals ->
    totals.keys.sorted.do { key -> print "{key} {(totals.at(key) / 100).asStringDecimals 2}" }
}
