// Heats a street of houses with PID thermostats, whose fields hold doubles though several start as the integer 0.

const scale = 300;
const tick = 0.05;

class Thermostat {
  constructor(target) {
    this.target = target;
    this.accumulated = 0;
    this.lastError = 0;
  }
  powerAt(temperature) {
    const error = this.target - temperature;
    const trend = (error - this.lastError) / tick;
    this.accumulated += error * tick;
    this.lastError = error;
    return Math.max(0, 1.5 * error + 0.2 * this.accumulated + 0.1 * trend);
  }
}

class House {
  constructor(number) {
    this.thermostat = new Thermostat(18 + (number % 9) / 2);
    this.leakiness = 0.05 + number / 4000;
    this.temperature = 12.5;
    this.radiator = 0;
    this.fuel = 0;
  }
  stepWith(outside) {
    const power = this.thermostat.powerAt(this.temperature);
    this.radiator += (power - this.radiator) * tick;
    this.temperature += (this.radiator - (this.temperature - outside) * this.leakiness) * tick;
    this.fuel += power * tick;
  }
}

const street = Array.from({ length: 400 }, (_, i) => new House(i + 1));
for (let moment = 1; moment <= scale * 600; moment++) {
  const outside = Math.abs((moment % 2400) - 1200) / 100 - 2.5;
  for (const house of street) house.stepWith(outside);
}
const fuel = street.reduce((sum, house) => sum + house.fuel, 0);
console.log(`fuel ${fuel.toFixed(2)}, and ${street.at(-1).temperature.toFixed(4)} degrees in the last house`);
