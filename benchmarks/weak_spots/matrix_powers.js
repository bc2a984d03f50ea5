// Finds remainders of distant Fibonacci numbers by squaring 2-by-2 matrices, each a new primitive array of four slots.

const scale = 200;

function product(p, q, modulus) {
  return [
    (p[0] * q[0] + p[1] * q[2]) % modulus,
    (p[0] * q[1] + p[1] * q[3]) % modulus,
    (p[2] * q[0] + p[3] * q[2]) % modulus,
    (p[2] * q[1] + p[3] * q[3]) % modulus,
  ];
}

function fibonacci(index, modulus) {
  let result = [1, 0, 0, 1];
  let power = [1, 1, 1, 0];
  for (let left = index; left > 0; left >>= 1) {
    if (left & 1) result = product(result, power, modulus);
    power = product(power, power, modulus);
  }
  return result[1];
}

let multiples = 0;
let sum = 0;
for (let n = 1; n <= scale * 3000; n++) {
  const remainder = fibonacci(1000000 + n, (n % 9973) + 2);
  if (remainder === 0) multiples++;
  sum += remainder;
}
console.log(`${multiples} exact multiples, remainders sum to ${sum}`);
