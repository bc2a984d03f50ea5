// The twin of blocks.grace.
"use strict";
const harness = require("./harness");

class Employee {
  constructor(age, salary, team) {
    this.age = age;
    this.salary = salary;
    this.team = team;
  }
}

const compose = (f, g) => (x) => g(f(x));

function runningTotal() {
  let total = 0;
  return (amount) => (total = (total + amount) % 10007);
}

function report(staff, number, percent) {
  const members = staff.filter((each) => each.team === number);
  const raised = compose((pay) => pay * (100 + percent), (pay) => Math.floor(pay / 100));
  const payroll = members.map((each) => raised(each.salary)).reduce((a, b) => a + b, 0);
  const seniors = members.filter((each) => each.age > 55).map((each) => each.salary);
  const accumulate = runningTotal();
  let ranking = 0;
  for (const pay of seniors.sort((a, b) => b - a)) ranking += accumulate(pay);
  const hasTrainee = members.some((each) => each.age < 20 + percent);
  return payroll + ranking + (hasTrainee ? 1 : 0);
}

function review(rounds) {
  const random = new harness.Random(23);
  const staff = [];
  for (let i = 0; i < 300; i++) {
    staff.push(new Employee(20 + random.below(45), 2000 + random.below(5000), random.below(4)));
  }
  let checksum = 0;
  for (let round = 1; round <= rounds; round++) {
    checksum = harness.mix(checksum, report(staff, round % 4, round % 9));
  }
  return checksum;
}

harness.measure(review, { full: [7400, 6175], small: [3, 141968] });
