// The twin of exceptions.grace. Like Grace's exceptions, these errors record a backtrace.
"use strict";
const harness = require("./harness");

class Refusal extends Error {
  constructor(message, data) {
    super(message);
    this.data = data;
  }
}
class Overdrawn extends Refusal {}
class OverLimit extends Refusal {}

class Account {
  constructor(balance) {
    this.balance = balance;
  }
  withdraw(amount) {
    if (amount > this.balance) throw new Overdrawn("not enough money", amount - this.balance);
    this.balance -= amount;
  }
  deposit(amount) {
    if (this.balance + amount > 2000) throw new OverLimit("too much money", amount);
    this.balance += amount;
  }
}

class Bank {
  attempts = 0;
  transfer(amount, payer, payee) {
    try {
      payer.withdraw(amount);
      payee.deposit(amount);
    } catch (problem) {
      if (!(problem instanceof OverLimit)) throw problem;
      payer.deposit(amount);
      throw new Refusal("rolled back", problem.data);
    } finally {
      this.attempts++;
    }
  }
}

function trade(count) {
  const random = new harness.Random(13);
  const accounts = Array.from({ length: 20 }, () => new Account(1000));
  const clearing = new Bank();
  let shortfall = 0;
  let returned = 0;
  for (let i = 0; i < count; i++) {
    try {
      clearing.transfer(random.below(300), random.pick(accounts), random.pick(accounts));
    } catch (problem) {
      if (problem instanceof Overdrawn) shortfall += problem.data;
      else if (problem instanceof Refusal) returned += problem.data;
      else throw problem;
    }
  }
  const balances = accounts.reduce((checksum, each) => harness.mix(checksum, each.balance), 0);
  return balances + shortfall + returned + clearing.attempts;
}

harness.measure(trade, { full: [43000, 1615409], small: [200, 241260] });
