// Heats a street of houses with PID thermostats, whose fields hold doubles though several start as the integer 0.

def scale = 300
def tick = 0.05

class thermostatFor(target) {
    var accumulated := 0
    var lastError := 0

    method powerAt(temperature) {
        def error = target - temperature
        def trend = (error - lastError) / tick
        accumulated := accumulated + error * tick
        lastError := error
        max(0, 1.5 * error + 0.2 * accumulated + 0.1 * trend)
    }
}

class house(number) {
    def thermostat = thermostatFor(18 + (number % 9) / 2)
    def leakiness = 0.05 + number / 4000
    var temperature is readable := 12.5
    var radiator := 0
    var fuel is readable := 0

    method stepWith(outside) {
        def power = thermostat.powerAt(temperature)
        radiator := radiator + (power - radiator) * tick
        temperature := temperature + (radiator - (temperature - outside) * leakiness) * tick
        fuel := fuel + power * tick
    }
}

def street = (1..400).map { number -> house(number) } >> list
for (1..(scale * 600)) do { moment ->
    def outside = ((moment % 2400) - 1200).abs / 100 - 2.5
    for (street) do { each -> each.stepWith(outside) }
}
def fuel = street.fold { sum, each -> sum + each.fuel } startingWith 0
print "fuel {fuel.asStringDecimals 2}, and {street.last.temperature.asStringDecimals 4} degrees in the last house"
