// Merges endless streams of sensor readings, and cleans, smooths and batches them through lazy iterators.

const scale = 50;

class Reading {
  constructor(time, value) {
    this.time = time;
    this.value = value;
  }
}

function* sensor(seed, period) {
  let state = seed;
  let clock = 0;
  while (true) {
    state = (state * 1103 + 12345) % 1048573;
    clock += period + (state % 3);
    yield new Reading(clock, state % 50 === 0 ? -999 : 150 + (state % 200));
  }
}

// Both streams must be endless.
function* merge(left, right) {
  let leftHead = left.next().value;
  let rightHead = right.next().value;
  while (true) {
    if (leftHead.time <= rightHead.time) {
      yield leftHead;
      leftHead = left.next().value;
    } else {
      yield rightHead;
      rightHead = right.next().value;
    }
  }
}

function* movingAverage(stream, width) {
  const window = [];
  let sum = 0;
  for (const reading of stream) {
    window.push(reading.value);
    sum += reading.value;
    if (window.length > width) sum -= window.shift();
    yield new Reading(reading.time, sum / window.length);
  }
}

function* takeBatches(count, length, stream) {
  for (let remaining = count; remaining > 0; remaining--) {
    const batch = [];
    for (let i = 0; i < length; i++) batch.push(stream.next().value);
    yield batch;
  }
}

const merged = merge(merge(sensor(11, 3), sensor(222, 5)), sensor(3333, 7));
const celsius = merged.filter((each) => each.value > -999).map((each) => new Reading(each.time, each.value / 10));
const peaks = takeBatches(scale * 2000, 20, movingAverage(celsius, 8))
  .map((batch) => batch.reduce((best, each) => (each.value > best.value ? each : best), batch[0]));

let alarms = 0;
let heat = 0;
let checksum = 0;
for (const peak of peaks.filter((each) => each.value > 28.01)) {
  alarms++;
  heat += peak.value;
  checksum = (checksum * 7 + peak.time) % 1000003;
}
console.log(`alarms ${alarms}, heat ${heat.toFixed(1)}, checksum ${checksum}`);
