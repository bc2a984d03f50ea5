// Prepares grainy photographs for a black-and-white printer: blurs, equalises and dithers them.

const scale = 30;

const width = 320;
const height = 240;

let register = 44257;
function grain() {
  for (let i = 0; i < 3; i++) register = register & 1 ? (register >> 1) ^ 46080 : register >> 1;
  return register % 32;
}

class Image {
  rows = Array.from({ length: height }, () => new Array(width).fill(0));
  get(x, y) { return this.rows[y][x]; }
  put(x, y, level) { this.rows[y][x] = level; }
  add(x, y, amount) {
    if (x >= 0 && x < width && y < height) this.rows[y][x] += amount;
  }
}

function forEveryPixel(action) {
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) action(x, y);
  }
}

function photograph(number) {
  const result = new Image();
  forEveryPixel((x, y) => {
    const ring = Math.floor(((x + 1) * (x + 1) + (y + 1) * (y + 1) * number) / 300);
    result.put(x, y, 40 + (ring % 120) + grain());
  });
  return result;
}

const kernel = [[1, 2, 1], [2, 4, 2], [1, 2, 1]];
const clamp = (value, size) => Math.min(Math.max(value, 0), size - 1);

function blurred(source) {
  const result = new Image();
  forEveryPixel((x, y) => {
    let sum = 0;
    for (let down = -1; down <= 1; down++) {
      for (let across = -1; across <= 1; across++) {
        sum += source.get(clamp(x + across, width), clamp(y + down, height)) * kernel[down + 1][across + 1];
      }
    }
    result.put(x, y, Math.floor(sum / 16));
  });
  return result;
}

function equalise(picture) {
  const counts = new Array(256).fill(0);
  forEveryPixel((x, y) => counts[picture.get(x, y)]++);
  for (let level = 1; level < 256; level++) counts[level] += counts[level - 1];
  forEveryPixel((x, y) => picture.put(x, y, Math.floor((counts[picture.get(x, y)] * 255) / (width * height))));
}

// Floyd and Steinberg's error diffusion.
function dither(picture) {
  forEveryPixel((x, y) => {
    const level = picture.get(x, y);
    const printed = level < 128 ? 0 : 255;
    const error = (level - printed) / 16;
    picture.put(x, y, printed);
    picture.add(x + 1, y, error * 7);
    picture.add(x - 1, y + 1, error * 3);
    picture.add(x, y + 1, error * 5);
    picture.add(x + 1, y + 1, error);
  });
}

let dots = 0;
let checksum = 0;
for (let number = 1; number <= scale; number++) {
  const picture = blurred(photograph(number));
  equalise(picture);
  dither(picture);
  forEveryPixel((x, y) => {
    if (picture.get(x, y) === 0) {
      dots++;
      checksum = (checksum * 5 + (x + 1) + (y + 1)) % 1000003;
    }
  });
}
console.log(`dots ${dots}, checksum ${checksum}`);
