// Runs a year of weekly payrolls for salaried, hourly and commissioned staff, with overtime,
// pensions and banded tax. Money is in pence.

const scale = 100;

let seed = 1944;
function between(low, high) {
  seed = (seed * 16807) % 2147483647;
  return low + (seed % (high - low + 1));
}

const departments = ["assembly", "despatch", "office", "research", "showroom"];

class Band {
  constructor(threshold, percent) {
    this.threshold = threshold;
    this.percent = percent;
  }
  taxOn(income, weeks) {
    return (Math.max(0, income - Math.floor((this.threshold * weeks) / 52)) * this.percent) / 100;
  }
}
// Each rate is charged on top of those before it.
const bands = [new Band(1257000, 20), new Band(5027000, 20), new Band(12514000, 5)];

class Timesheet {
  hours = [];
  constructor() {
    for (let day = 0; day < 5; day++) this.hours.push(between(6, 11));
    this.sales = between(0, 2000000);
  }
  get totalHours() { return this.hours.reduce((sum, day) => sum + day, 0); }
}

class Payslip {
  lines = [];
  add(label, pence) { if (pence !== 0) this.lines.push({ label, pence }); }
  get net() { return this.lines.reduce((sum, line) => sum + line.pence, 0); }
  forEachLine(action) { for (const line of this.lines) action(line.label, line.pence); }
}

const withPension = (Base) => class extends Base {
  deductPension(slip) { slip.add("pension", -Math.floor((slip.net * this.pensionPercent) / 100)); }
};

const withUnion = (Base) => class extends Base {
  deductDues(slip) { slip.add("union dues", -Math.min(450, Math.floor(slip.net / 200))); }
};

class Employee {
  department = departments[between(0, departments.length - 1)];
  taxableToDate = 0;
  taxToDate = 0;

  addDeductions(slip) {}

  payFor(sheet, week) {
    const slip = new Payslip();
    this.addEarnings(slip, sheet);
    this.addDeductions(slip);
    this.taxableToDate += slip.net;
    const due = bands.reduce((sum, band) => sum + band.taxOn(this.taxableToDate, week), 0);
    slip.add("tax", this.taxToDate - Math.floor(due));
    this.taxToDate = Math.floor(due);
    return slip;
  }
}

class Salaried extends withPension(Employee) {
  constructor(annual) {
    super();
    this.annual = annual;
  }
  get pensionPercent() { return 5; }
  addEarnings(slip, sheet) { slip.add("salary", Math.floor(this.annual / 52)); }
  addDeductions(slip) { this.deductPension(slip); }
}

class Manager extends Salaried {
  get pensionPercent() { return 8; }
  addEarnings(slip, sheet) {
    super.addEarnings(slip, sheet);
    slip.add("car allowance", 9500);
  }
}

class Seller extends Salaried {
  constructor(annual, quota) {
    super(annual);
    this.quota = quota;
  }
  addEarnings(slip, sheet) {
    super.addEarnings(slip, sheet);
    slip.add("commission", Math.floor((Math.max(0, sheet.sales - this.quota) * 4) / 100));
  }
}

class Casual extends Employee {
  constructor(rate) {
    super();
    this.rate = rate;
  }
  addEarnings(slip, sheet) { slip.add("wages", sheet.totalHours * this.rate); }
}

class Machinist extends withUnion(withPension(Casual)) {
  get pensionPercent() { return 4; }
  addEarnings(slip, sheet) {
    super.addEarnings(slip, sheet);
    let extra = 0;
    for (const day of sheet.hours) extra += Math.max(0, day - 8);
    slip.add("overtime", Math.floor((extra * this.rate) / 2));
  }
  addDeductions(slip) {
    this.deductPension(slip);
    this.deductDues(slip);
  }
}

function hire() {
  switch (between(1, 10)) {
    case 1: return new Manager(between(60, 160) * 100000);
    case 2: case 3: return new Seller(between(20, 30) * 100000, between(5, 12) * 100000);
    case 4: case 5: return new Casual(between(1100, 1500));
    case 6: case 7: return new Salaried(between(25, 65) * 100000);
    default: return new Machinist(between(1500, 2600));
  }
}

function post(pence, key, totals) { totals.set(key, (totals.get(key) ?? 0) + pence); }

const byLabel = new Map();
const byDepartment = new Map();
for (let round = 0; round < scale; round++) {
  const staff = Array.from({ length: 200 }, hire);
  for (let week = 1; week <= 52; week++) {
    for (const person of staff) {
      const slip = person.payFor(new Timesheet(), week);
      slip.forEachLine((label, pence) => post(pence, label, byLabel));
      post(slip.net, person.department, byDepartment);
    }
  }
}
for (const totals of [byLabel, byDepartment]) {
  for (const key of [...totals.keys()].sort()) {
    console.log(`${key} ${(totals.get(key) / 100).toFixed(2)}`);
  }
}
