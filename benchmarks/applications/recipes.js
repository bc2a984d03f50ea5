// Plans a caterer's banquets: picks dishes that suit the guests, expands recipes that call for
// other recipes, scales them with exact fractions, and prices the shopping list.

const scale = 560;

let seed = 1861;
function upTo(limit) {
  seed = (seed * 40692) % 2147483399;
  return 1 + (seed % limit);
}
const oneOf = (choices) => choices[upTo(choices.length) - 1];

const gcd = (a, b) => (b === 0 ? a : gcd(b, a % b));

class Fraction {
  constructor(top, bottom) {
    const common = gcd(top, bottom);
    this.numerator = top / common;
    this.denominator = bottom / common;
  }
  plus(other) {
    return new Fraction(this.numerator * other.denominator + other.numerator * this.denominator,
      this.denominator * other.denominator);
  }
  times(other) {
    return new Fraction(this.numerator * other.numerator, this.denominator * other.denominator);
  }
  get ceiling() { return Math.ceil(this.numerator / this.denominator); }
  toString() {
    const { numerator, denominator } = this;
    if (denominator === 1) return `${numerator}`;
    return `${Math.floor(numerator / denominator)} ${numerator % denominator}/${denominator}`;
  }
}

const sum = (items, measure) => items.reduce((total, each) => total + measure(each), 0);
const tabulate = (count, make) => Array.from({ length: count }, (_, i) => make(i + 1));

class Portion {
  constructor(amount, food) {
    this.amount = amount;
    this.food = food;
  }
  scaledBy(factor) { return new Portion(this.amount.times(factor), this.food); }
}

class Ingredient {
  constructor(name, kind, price) {
    this.name = name;
    this.kind = kind;
    this.price = price;
  }
  basicsFor(amount) { return [new Portion(amount, this)]; }
  contains(unwanted) { return this.kind === unwanted; }
}

class Recipe {
  constructor(name, portions) {
    this.name = name;
    this.portions = portions;
  }
  basicsFor(amount) {
    return this.portions
      .map((each) => each.scaledBy(amount))
      .flatMap((each) => each.food.basicsFor(each.amount));
  }
  contains(unwanted) { return this.portions.some((each) => each.food.contains(unwanted)); }
}

const shelves = {
  dairy: "butter cream cheese", gluten: "flour barley", meat: "beef bacon",
  nuts: "almonds", fish: "anchovy",
  greens: "leek onion carrot celery spinach tomato fennel potato pea lentil mushroom",
  larder: "oil salt pepper vinegar sugar rice thyme cumin lemon honey",
};
const larder = Object.entries(shelves).flatMap(([kind, names]) =>
  names.split(" ").map((name) => new Ingredient(name, kind, 20 + upTo(200))));
const measures = [[1, 4], [1, 3], [1, 2], [2, 3], [1, 1]].map(([a, b]) => new Fraction(a, b));
const diets = [[], ["meat", "fish"], ["gluten"], ["nuts"], ["meat", "fish", "dairy"]];

function portions(count, foods) {
  return tabulate(count, () => new Portion(oneOf(measures), oneOf(foods)));
}

function cookbook() {
  const stocks = tabulate(8, (n) => new Recipe(`stock ${n}`, portions(3, larder)));
  const sauces = tabulate(12, (n) =>
    new Recipe(`sauce ${n}`, [...portions(2, larder), ...portions(1, stocks)]));
  return tabulate(50, (n) =>
    new Recipe(`dish ${n}`, [...portions(3, larder), ...portions(upTo(2), sauces)]));
}

const costOf = (basics) => sum(basics, (each) => each.amount.ceiling * each.food.price);

function shoppingFor(basics) {
  return [...Map.groupBy(basics, (each) => each.food.name).values()].map((same) => {
    const total = same.map((each) => each.amount).reduce((a, b) => a.plus(b), new Fraction(0, 1));
    return new Portion(total, same[0].food);
  });
}

// The three cheapest dishes that the diet allows, with enough of each for the table.
function menuFrom(dishes, diet, guests) {
  const batches = new Fraction(guests, 4);
  return dishes
    .filter((dish) => diet.every((kind) => !dish.contains(kind)))
    .map((dish) => ({ dish, cost: costOf(dish.basicsFor(batches)) }))
    .sort((a, b) => a.cost - b.cost)
    .slice(0, 3)
    .map(({ dish }) => new Portion(batches, dish));
}

const spending = new Map();
let courses = 0;
let dearest = "nothing";
for (let round = 0; round < scale; round++) {
  const book = cookbook();
  const served = tabulate(10, () => menuFrom(book, oneOf(diets), 3 + upTo(9))).flat();
  const basket = shoppingFor(served.flatMap((each) => each.food.basicsFor(each.amount)));
  courses += served.length;
  for (const [kind, bought] of Map.groupBy(basket, (each) => each.food.kind)) {
    spending.set(kind, (spending.get(kind) ?? 0) + costOf(bought));
  }
  const [top] = basket.toSorted((a, b) => costOf([b]) - costOf([a]));
  dearest = `${top.amount} measures of ${top.food.name}`;
}
console.log(`${courses} courses; the last banquet's dearest item was ${dearest}`);
for (const kind of [...spending.keys()].sort()) {
  console.log(`${kind} ${(spending.get(kind) / 100).toFixed(2)}`);
}
