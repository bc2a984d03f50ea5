// Keeps the daily water balance of a farm's fields through many summers, and shares a small
// reservoir among them by three rules to see which gives the best harvest.

const scale = 640;

const seasonLength = 150;

let seed = 1701;
function chance() {
  seed = (seed * 48271) % 2147483647;
  return seed / 2147483647;
}

// Water is measured in millimetres throughout.
function summer() {
  let wet = false;
  return Array.from({ length: seasonLength }, (_, i) => {
    wet = chance() < (wet ? 0.5 : 0.12);
    const progress = (i + 1) / seasonLength;
    const sunshine = 2.5 + 14 * progress * (1 - progress) + chance();
    return wet
      ? { rain: 25 * chance() * chance(), evaporation: sunshine / 2 }
      : { rain: 0, evaporation: sunshine };
  });
}

class Crop {
  constructor(price, peak) {
    this.price = price;
    this.peak = peak;
  }
  thirstOn(day) {
    if (day < 25) return 0.4;
    if (day < 65) return 0.4 + (this.peak - 0.4) * (day - 25) / 40;
    if (day < 120) return this.peak;
    return this.peak - (this.peak - 0.5) * (day - 120) / 30;
  }
  rootDepthOn(day) { return Math.min(4, 1 + Math.floor(day / 20)); }
  sensitivityOn(day) { return 1; }
}

class Maize extends Crop {
  constructor() { super(18, 1.2); }
  sensitivityOn(day) { return day > 60 && day < 85 ? 3 : 0.7; }
}

class Potatoes extends Crop {
  constructor() { super(40, 1.1); }
  rootDepthOn(day) { return Math.min(2, super.rootDepthOn(day)); }
}

class Lucerne extends Crop {
  constructor() { super(11, 1); }
  thirstOn(day) { return 0.4 + (day % 35) / 45; }
  rootDepthOn(day) { return 4; }
}

class Layer {
  constructor(capacity) {
    this.capacity = capacity;
    this.water = 0.8 * capacity;
  }
  // Returns what drains to the layer below.
  soak(inflow) {
    const kept = Math.min(inflow, this.capacity - this.water);
    this.water += kept;
    return inflow - kept;
  }
  draw(wanted) {
    const taken = wanted * Math.min(1, 2 * this.water / this.capacity);
    this.water -= taken;
    return taken;
  }
}

class Field {
  health = 1;
  drained = 0;

  constructor(plant, holding) {
    this.plant = plant;
    this.layers = [0, 1, 2, 3].map(depth => new Layer(holding - 3 * depth));
  }
  wet(amount) { this.drained += this.layers.reduce((flow, layer) => layer.soak(flow), amount); }
  deficitOn(day) {
    const depth = this.plant.rootDepthOn(day);
    let deficit = 0;
    for (let i = 0; i < depth; i++) {
      deficit = deficit + this.layers[i].capacity - this.layers[i].water;
    }
    return deficit;
  }
  grow(day, weather) {
    this.wet(weather.rain);
    const wanted = weather.evaporation * this.plant.thirstOn(day);
    const depth = this.plant.rootDepthOn(day);
    let got = 0;
    for (let i = 0; i < depth; i++) got += this.layers[i].draw(wanted / depth);
    this.health *= 1 - 0.012 * this.plant.sensitivityOn(day) * (1 - got / wanted);
  }
  get harvest() { return this.health * this.plant.price; }
}

class Rationing {
  // Waters the three most urgent fields, and returns what is left in the reservoir.
  share(stored, fields, day) {
    const queue = fields.filter(each => each.deficitOn(day) > 25);
    queue.sort((a, b) => this.urgency(b, day) - this.urgency(a, day));
    let left = stored;
    for (let i = 0; i < Math.min(3, queue.length); i++) {
      const dose = Math.min(left, 25);
      queue[i].wet(dose);
      left -= dose;
    }
    return left;
  }
}

class Rota extends Rationing {
  name = "rota";
  urgency(field, day) { return -((field.plant.price + day) % 7); }
}

class Driest extends Rationing {
  name = "driest";
  urgency(field, day) { return field.deficitOn(day); }
}

class Dearest extends Rationing {
  name = "dearest";
  urgency(field, day) { return field.plant.price * field.plant.sensitivityOn(day); }
}

const crops = [new Maize(), new Potatoes(), new Lucerne(), new Crop(14, 1.15)];
const summers = Array.from({ length: scale }, summer);
for (const rule of [new Rota(), new Driest(), new Dearest()]) {
  let income = 0;
  let wasted = 0;
  let dryDays = 0;
  for (const season of summers) {
    const fields = Array.from({ length: 16 }, (_, i) => new Field(crops[(i + 1) % 4], 31 + i));
    let reservoir = 2400;
    season.forEach((weather, i) => {
      reservoir = rule.share(reservoir + 3 * weather.rain, fields, i + 1);
      if (reservoir === 0) dryDays++;
      for (const field of fields) field.grow(i + 1, weather);
    });
    for (const field of fields) {
      income += field.harvest;
      wasted += field.drained;
    }
  }
  const mean = (income / scale).toFixed(2);
  console.log(
    `${rule.name}: income ${mean}, drained ${Math.round(wasted)} mm, ${dryDays} days dry`);
}
