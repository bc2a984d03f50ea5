// Trains a neural network with one hidden layer, by back-propagation with momentum, to read
// smudged and shifted digits.

const scale = 120;

let seed = 1986;
function uniform() {
  seed = (seed * 16807) % 2147483647;
  return seed / 2147483647;
}
const below = (limit) => Math.floor(uniform() * limit);

// Each glyph is five rows of three pixels.
const glyphs = [
  "####.##.##.####", ".#.##..#..#.###", "###..#####..###", "###..#.##..####", "#.##.####..#..#",
  "####..###..####", "####..####.####", "###..#..#.#..#.", "####.#####.####", "####.####..####",
];
const columns = 5;
const rows = 7;
const learningRate = 0.01;
const momentum = 0.8;

const zeros = (count) => new Float64Array(count);

function imageOf(digit) {
  const pixels = zeros(columns * rows);
  for (let i = 0; i < pixels.length; i++) pixels[i] = uniform() * 0.3;
  const left = below(3);
  const top = below(3);
  const glyph = glyphs[digit];
  for (let y = 0; y < 5; y++) {
    for (let x = 0; x < 3; x++) {
      if (glyph[y * 3 + x] === "#") pixels[(top + y) * columns + left + x] = 1 - uniform() * 0.3;
    }
  }
  return pixels;
}

class Layer {
  weights = [];
  changes = [];
  constructor(inputCount, outputCount) {
    this.inputCount = inputCount;
    this.outputCount = outputCount;
    for (let j = 0; j < outputCount; j++) {
      this.weights.push(
        zeros(inputCount).map(() => ((uniform() - 0.5) * 4) / Math.sqrt(inputCount)));
      this.changes.push(zeros(inputCount));
    }
    this.biases = zeros(outputCount);
    this.outputs = zeros(outputCount);
  }

  // The activation is softsign, x / (1 + |x|).
  forward(inputs) {
    for (let j = 0; j < this.outputCount; j++) {
      const row = this.weights[j];
      let sum = this.biases[j];
      for (let i = 0; i < this.inputCount; i++) sum += row[i] * inputs[i];
      this.outputs[j] = sum / (1 + Math.abs(sum));
    }
    return this.outputs;
  }

  // Adjusts the weights, and returns the errors to blame on the inputs.
  backward(inputs, errors) {
    const blame = zeros(this.inputCount);
    for (let j = 0; j < this.outputCount; j++) {
      const slack = 1 - Math.abs(this.outputs[j]);
      const delta = errors[j] * (slack * slack + 0.05);
      const row = this.weights[j];
      const change = this.changes[j];
      for (let i = 0; i < this.inputCount; i++) {
        blame[i] += delta * row[i];
        change[i] = momentum * change[i] + learningRate * delta * inputs[i];
        row[i] += change[i];
      }
      this.biases[j] += learningRate * delta;
    }
    return blame;
  }
}

const hidden = new Layer(columns * rows, 40);
const final = new Layer(40, 10);

function train(pixels, digit) {
  const features = hidden.forward(pixels);
  const scores = final.forward(features);
  const errors = zeros(10);
  let loss = 0;
  for (let k = 0; k < 10; k++) {
    const error = (k === digit ? 0.8 : -0.8) - scores[k];
    errors[k] = error;
    loss += error * error;
  }
  hidden.backward(pixels, final.backward(features, errors));
  return loss;
}

function classify(pixels) {
  const scores = final.forward(hidden.forward(pixels));
  let best = 0;
  for (let k = 1; k < 10; k++) if (scores[k] > scores[best]) best = k;
  return best;
}

const batch = 500;
let lastLoss = 0;
for (let round = 0; round < scale; round++) {
  lastLoss = 0;
  for (let i = 0; i < batch; i++) {
    const digit = below(10);
    lastLoss += train(imageOf(digit), digit);
  }
}
console.log(`examples ${scale * batch}, last loss ${(lastLoss / batch).toFixed(5)}`);
let report = "right out of 50:";
for (let digit = 0; digit < 10; digit++) {
  let right = 0;
  for (let i = 0; i < 50; i++) if (classify(imageOf(digit)) === digit) right++;
  report += ` ${right}`;
}
console.log(report);
