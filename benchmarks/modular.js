// The twin of modular.grace.
"use strict";
const harness = require("./harness");

function power(base, exponent, modulus) {
  let result = 1;
  let square = base % modulus;
  for (let remaining = exponent; remaining > 0; remaining >>= 1) {
    if (remaining & 1) result = (result * square) % modulus;
    square = (square * square) % modulus;
  }
  return result;
}

function isProbablePrime(n, base) {
  let odd = n - 1;
  let twos = 0;
  while (odd % 2 === 0) {
    odd /= 2;
    twos++;
  }
  let x = power(base, odd, n);
  if (x === 1) return true;
  for (let i = 0; i < twos; i++) {
    if (x === n - 1) return true;
    x = (x * x) % n;
  }
  return false;
}

function gcd(a, b) {
  return b === 0 ? a : gcd(b, a % b);
}

function survey(count) {
  let primes = 0;
  let divisors = 0;
  let state = 1;
  for (let i = 1; i <= count; i++) {
    const n = 60000001 + 2 * i;
    if (isProbablePrime(n, 2) && isProbablePrime(n, 7)) primes++;
    state = (state * 48271) % 2147483647;
    divisors += gcd(state, n);
  }
  return primes * 1000000 + divisors;
}

harness.measure(survey, { full: [20000, 2217109924], small: [30, 5000046] });
