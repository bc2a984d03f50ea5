// Scans made-up slices of a body with parallel X-ray beams, rebuilds each slice by filtered
// back-projection, smooths it, and reports how near the picture is to the truth.

const scale = 120;

const side = 64;
const views = 60;
const detectors = 96;
const middle = (side - 1) / 2;

let seed = 1971;
function uniform(low, high) {
  seed = (seed * 48271) % 2147483647;
  return low + ((high - low) * seed) / 2147483647;
}

function gridOf(rows, columns) {
  return Array.from({ length: rows }, () => new Float64Array(columns));
}

function paintEllipse(image, centreX, centreY, radiusX, radiusY, density) {
  for (let y = 0; y < side; y++) {
    for (let x = 0; x < side; x++) {
      const u = (x - centreX) / radiusX;
      const v = (y - centreY) / radiusY;
      if (u * u + v * v <= 1) image[y][x] = density;
    }
  }
}

// A ring of bone around soft tissue, with a few growths inside.
function phantom() {
  const image = gridOf(side, side);
  paintEllipse(image, middle, middle, 27, 30, 2);
  paintEllipse(image, middle, middle, 24, 27, 1);
  for (let i = 0; i < 5; i++) {
    const x = uniform(19, 43);
    const y = uniform(19, 43);
    paintEllipse(image, x, y, uniform(2, 6), uniform(2, 6), uniform(0.4, 1.8));
  }
  return image;
}

// Each pixel is shared between the two detectors on which its shadow falls.
function scan(image) {
  const sinogram = gridOf(views, detectors);
  for (let view = 0; view < views; view++) {
    const angle = (Math.PI * view) / views;
    const cosine = Math.cos(angle);
    const sine = Math.sin(angle);
    const readings = sinogram[view];
    for (let y = 0; y < side; y++) {
      const row = image[y];
      for (let x = 0; x < side; x++) {
        const density = row[x];
        if (density > 0) {
          const place = (x - middle) * cosine + (y - middle) * sine + (detectors / 2 - 1);
          const cell = Math.floor(place);
          const part = place - cell;
          readings[cell] += density * (1 - part);
          readings[cell + 1] += density * part;
        }
      }
    }
    for (let d = 0; d < detectors; d++) readings[d] += uniform(-0.3, 0.3);
  }
  return sinogram;
}

// The filter of Shepp and Logan, by distance from its centre.
const kernel = Float64Array.from(
  { length: detectors }, (_, n) => 2 / (Math.PI * Math.PI * (1 - 4 * n * n)));

function sharpen(readings) {
  const result = new Float64Array(detectors);
  for (let i = 0; i < detectors; i++) {
    let sum = 0;
    for (let j = 0; j < detectors; j++) sum += readings[j] * kernel[Math.abs(i - j)];
    result[i] = sum;
  }
  return result;
}

function rebuild(sinogram) {
  const image = gridOf(side, side);
  for (let view = 0; view < views; view++) {
    const angle = (Math.PI * view) / views;
    const cosine = Math.cos(angle);
    const sine = Math.sin(angle);
    const readings = sharpen(sinogram[view]);
    for (let y = 0; y < side; y++) {
      const row = image[y];
      for (let x = 0; x < side; x++) {
        const place = (x - middle) * cosine + (y - middle) * sine + (detectors / 2 - 1);
        const cell = Math.floor(place);
        const part = place - cell;
        const value = readings[cell] * (1 - part) + readings[cell + 1] * part;
        row[x] += (value * Math.PI) / views;
      }
    }
  }
  return image;
}

function smooth(image) {
  const result = gridOf(side, side);
  for (let y = 1; y < side - 1; y++) {
    for (let x = 1; x < side - 1; x++) {
      const across = image[y][x - 1] + image[y][x + 1];
      const along = image[y - 1][x] + image[y + 1][x];
      result[y][x] = (4 * image[y][x] + across + along) / 8;
    }
  }
  return result;
}

function errorBetween(truth, picture) {
  let sum = 0;
  for (let y = 0; y < side; y++) {
    for (let x = 0; x < side; x++) {
      const gap = truth[y][x] - picture[y][x];
      sum += gap * gap;
    }
  }
  return Math.sqrt(sum / (side * side));
}

let rawError = 0;
let smoothError = 0;
let bonePixels = 0;
for (let round = 0; round < scale; round++) {
  const body = phantom();
  const raw = rebuild(scan(body));
  const smoothed = smooth(raw);
  rawError += errorBetween(body, raw);
  smoothError += errorBetween(body, smoothed);
  for (const line of smoothed) {
    for (const pixel of line) if (pixel > 1.6) bonePixels++;
  }
}
console.log(`slices ${scale}`);
console.log(`raw error ${(rawError / scale).toFixed(5)}`);
console.log(`smoothed error ${(smoothError / scale).toFixed(5)}`);
console.log(`pixels as dense as bone ${bonePixels}`);
