// Takes a season's hotel bookings and cancellations, and refuses with exceptions those that break the house rules.

const scale = 40;

class BookingError extends Error {}
class InvalidStay extends BookingError {}
class SoldOut extends BookingError {}
class UnknownReference extends BookingError {}
class OverBudget extends BookingError {
  constructor(message, shortfall) {
    super(message);
    this.shortfall = shortfall;
  }
}

const season = 180;
const nightlyRates = new Map([["single", 7000], ["double", 11000], ["suite", 24000]]);
const grades = ["single", "double", "double", "suite"];

let seed = 31337;
function between(low, high) {
  seed = (seed * 214013 + 2531011) % 2147483648;
  return low + (Math.floor(seed / 65536) % (high - low + 1));
}

class Stay {
  constructor(arrival, count) {
    if (count < 1) throw new InvalidStay("a stay needs at least one night");
    if (arrival + count > season) throw new InvalidStay(`the hotel closes on day ${season}`);
    this.nights = [];
    for (let night = arrival; night < arrival + count; night++) this.nights.push(night);
  }
}

class Room {
  taken = new Set();
  constructor(grade) { this.grade = grade; }
  isFreeFor(stay) { return stay.nights.every((night) => !this.taken.has(night)); }
  hold(stay) { for (const night of stay.nights) this.taken.add(night); }
  release(stay) { for (const night of stay.nights) this.taken.delete(night); }
}

class Hotel {
  rooms = Array.from({ length: 40 }, (_, index) => new Room(grades[(index + 1) % 4]));
  bookings = new Map();
  issued = 0;
  revenue = 0;

  quote(grade, stay) {
    const rate = nightlyRates.get(grade);
    const full = stay.nights.reduce((sum, night) => sum + (night % 7 >= 5 ? rate * 1.25 : rate), 0);
    return stay.nights.length >= 5 ? Math.round(full * 0.9) : full;
  }

  book(grade, stay, budget) {
    const room = this.rooms.find((each) => each.grade === grade && each.isFreeFor(stay));
    if (!room) throw new SoldOut(`no ${grade} is free`);
    const price = this.quote(grade, stay);
    if (price > budget) throw new OverBudget(`the stay costs ${price}`, price - budget);
    room.hold(stay);
    this.issued++;
    this.revenue += price;
    this.bookings.set(`B${this.issued}`, { room, stay, price });
  }

  cancel(reference) {
    const booking = this.bookings.get(reference);
    if (!booking) throw new UnknownReference(`there is no booking ${reference}`);
    this.bookings.delete(reference);
    booking.room.release(booking.stay);
    this.revenue -= Math.round(booking.price * 0.8);
  }
}

function serveGuestAt(desk) {
  if (between(1, 6) === 1) return desk.cancel(`B${between(0, desk.issued)}`);
  const stay = new Stay(between(1, season), between(0, 9));
  const grade = grades[between(0, 3)];
  const budget = between(40, 250) * 1000;
  try {
    desk.book(grade, stay, budget);
  } catch (problem) {
    if (!(problem instanceof SoldOut) || grade === "suite") throw problem;
    desk.book("suite", stay, budget);
  }
}

const refusals = new Map();
let shortfall = 0;
let served = 0;
let takings = 0;
for (let round = 0; round < scale; round++) {
  const desk = new Hotel();
  for (let guest = 0; guest < 3000; guest++) {
    try {
      serveGuestAt(desk);
    } catch (problem) {
      if (problem instanceof OverBudget) {
        shortfall += problem.shortfall;
      } else if (problem instanceof BookingError) {
        const reason = problem.constructor.name;
        refusals.set(reason, (refusals.get(reason) ?? 0) + 1);
      } else {
        throw problem;
      }
    } finally {
      served++;
    }
  }
  takings += desk.revenue;
}
console.log(`served ${served}, takings ${takings}, shortfall ${shortfall}`);
for (const reason of [...refusals.keys()].sort()) console.log(`${reason} ${refusals.get(reason)}`);
