// The twin of generalised.grace, with arrays, an optional argument and rest parameters.
"use strict";
const harness = require("./harness");

function invoice(fee, prices, quantities, percent) {
  let total = fee;
  for (let i = 0; i < prices.length; i++) total += prices[i] * quantities[i];
  if (percent !== undefined) total -= Math.floor((total * percent) / 100);
  return total;
}

function classify(subject, tests, outcomes, fallback) {
  for (let i = 0; i < tests.length; i++) {
    if (tests[i](subject)) return outcomes[i];
  }
  return fallback;
}

function largest(first, ...others) {
  return others.reduce((best, each) => Math.max(best, each), first);
}

function sell(orders) {
  let checksum = 0;
  for (let order = 1; order <= orders; order++) {
    const units = order % 13;
    const single = invoice(5, [order % 90], [units]);
    const bulk = invoice(0, [12, order % 7, 3], [units, 40, 3], order % 30);
    const postage = classify(bulk, [(amount) => amount > 300, (amount) => amount > single], [0, 4], 9);
    const gift = classify(units, [(n) => n === 12], [20], 0);
    checksum = harness.mix(checksum, largest(single, bulk, 100) + largest(postage, gift));
  }
  return checksum;
}

harness.measure(sell, { full: [400000, 121399], small: [40, 352252] });
