// Moments and durations. Both are a count of milliseconds: a duration is the moment that long after
// the start of 1970 in UTC. The calendar is Gregorian, and fields are in local time.

import "regularExpression" as regularExpression

type Date = EqualityObject & interface {
    year -> Number
    month -> Number
    date -> Number
    day -> Number
    hour -> Number
    minute -> Number
    second -> Number
    asMilliseconds -> Number
    asDateString -> String
    asTimeString -> String
    asIsoString -> String
    +(other: Date) -> Date
    -(other: Date) -> Date
    *(factor: Number) -> Date
    <(other: Date) -> Boolean
    ≤(other: Date) -> Boolean
    >(other: Date) -> Boolean
    ≥(other: Date) -> Boolean
}

def minuteLength = 60000
def hourLength = 3600000
def dayLength = 86400000
def dayNames = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"]
def monthNames = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]

// No second or day is equal to NaN.
var lastSecond := 0 / 0
var lastOffset := 0
var lastDay := 0 / 0
var lastCalendarDate := []

method now -> Date { milliseconds(primitive.clockMilliseconds) }
method seconds(count: Number) -> Date { milliseconds(count * 1000) }
method minutes(count: Number) -> Date { milliseconds(count * minuteLength) }
method hours(count: Number) -> Date { milliseconds(count * hourLength) }
method days(count: Number) -> Date { milliseconds(count * dayLength) }
method weeks(count: Number) -> Date { days(count * 7) }

// What must be added to local time to give UTC: positive to the west of Greenwich.
method timeZoneOffset -> Date { milliseconds(0 - offsetAt(primitive.clockMilliseconds)) }

class milliseconds(count: Number) -> Date {
    use equality

    def asMilliseconds: Number is public = count.rounded

    method year -> Number { calendarDate(localTime).first }
    method month -> Number { calendarDate(localTime).second }
    method date -> Number { calendarDate(localTime).third }

    // 0 for Sunday, 1 for Monday.
    method day -> Number { ((localTime / dayLength).floor + 4) % 7 }

    method hour -> Number { (localTime / hourLength).floor % 24 }
    method minute -> Number { (localTime / minuteLength).floor % 60 }
    method second -> Number { (localTime / 1000).floor % 60 }
    method millisecond -> Number is yielding { asMilliseconds % 1000 }

    // What must be added to local time, at this moment, to give UTC.
    method timeZoneOffsetInMinutes -> Number is yielding { (0 - offsetAt(asMilliseconds)) / minuteLength }
    method timeZoneOffsetInHours -> Number is yielding { (0 - offsetAt(asMilliseconds)) / hourLength }

    method +(other: Date) -> Date { milliseconds(asMilliseconds + other.asMilliseconds) }
    method -(other: Date) -> Date { milliseconds(asMilliseconds - other.asMilliseconds) }
    method *(factor: Number) -> Date { milliseconds(asMilliseconds * factor) }
    method reverseTimesNumber(factor: Number) -> Date is yielding { self * factor }
    method <(other: Date) -> Boolean { asMilliseconds < other.asMilliseconds }
    method >(other: Date) -> Boolean { asMilliseconds > other.asMilliseconds }
    method ≤(other: Date) -> Boolean { asMilliseconds ≤ other.asMilliseconds }
    method ≥(other: Date) -> Boolean { asMilliseconds ≥ other.asMilliseconds }
    method ==(other: Object) -> Boolean { Date.matches(other) && { asMilliseconds == other.asMilliseconds } }
    method hash -> Number { asMilliseconds.hash }

    method asString -> String { "{asDateString} {asTimeString}" }
    method asDateString -> String { "{dayNames.at(day + 1)} {monthNames.at(month)} {pad(date, 2)} {pad(year, 4)}" }

    method asTimeString -> String {
        def offset = (offsetAt(asMilliseconds) / minuteLength).truncated
        def sign = if (offset < 0) then { "-" } else { "+" }
        "{clockText(localTime)} GMT{sign}{pad(offset.abs ÷ 60, 2)}{pad(offset.abs % 60, 2)}"
    }

    // In UTC, such as 2016-04-30T16:49:32.000Z.
    method asIsoString -> String {
        def fields = calendarDate(asMilliseconds)
        def dateText = "{pad(fields.first, 4)}-{pad(fields.second, 2)}-{pad(fields.third, 2)}"
        "{dateText}T{clockText(asMilliseconds)}.{pad(asMilliseconds % 1000, 3)}Z"
    }

    method localTime is confidential { asMilliseconds + offsetAt(asMilliseconds) }
}

// Reads "2016-04-30", "April 30, 2016" or "30 Apr 2016", then perhaps a time and a zone, as in
// "2016-04-30T16:49:32.5+02:00". A text without a zone is in local time, but a bare ISO date is in UTC.
method fromString(text: String) -> Date {
    def trimmed = text.trim
    isoForm.allMatches(trimmed).do { found ->
        def day = [found.group(1).asNumber, found.group(2).asNumber, found.group(3).asNumber]
        return momentOn(day) at(found) inUtc(found.group(4).isEmpty)
    }
    monthFirstForm.allMatches(trimmed).do { found ->
        def day = [found.group(3).asNumber, monthNamed(found.group 1), found.group(2).asNumber]
        return momentOn(day) at(found) inUtc false
    }
    dayFirstForm.allMatches(trimmed).do { found ->
        def day = [found.group(3).asNumber, monthNamed(found.group 2), found.group(1).asNumber]
        return momentOn(day) at(found) inUtc false
    }
    notADate(text)
}

once method isoForm is confidential { formWithDay ‹^(\d{4})-(\d\d)-(\d\d)› }
once method monthFirstForm is confidential { formWithDay(weekday ++ ‹([a-z]{3})[a-z]* +(\d\d?),? +(\d{4})›) }
once method dayFirstForm is confidential { formWithDay(weekday ++ ‹(\d\d?) +([a-z]{3})[a-z]*,? +(\d{4})›) }
method weekday is confidential { ‹^(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*,? +)?› }

method formWithDay(source) is confidential {
    def time = ‹(?:[T ,]+(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?)?›
    def zone = ‹ *(Z|GMT|UTC?|[ECMP][SD]T)?(?:([+-])(\d\d):?(\d\d))?$›
    regularExpression.fromString(source ++ time ++ zone) modifiers "i"
}

method notADate(text) is confidential { RequestError.raise "{text.asDebugString} is not a date" }
method monthNamed(name) is confidential { monthNames.indexOf(name.asLower.capitalized) ifAbsent { 0 } }

// Groups 4 to 10 of `found` are the hour, minute, second, zone name, and the zone's sign, hours and minutes.
method momentOn(fields) at(found) inUtc(isUtc) is confidential {
    def hour = numberIn(found.group 4)
    def minute = numberIn(found.group 5)
    def second = numberIn(found.group 6)
    def midnight = primitive.dayNumber(fields.first, fields.second, fields.third) * dayLength
    def isOnClock = (hour < 24) && (minute < 60) && (second < 60)
    if (isOnClock.not || midnight.isNaN) then { notADate(found.whole) }
    def wallTime = midnight + ((hour * 60 + minute) * 60 + second) * 1000
    if (found.group(8).isEmpty.not) then {
        def offset = numberIn(found.group 9) * hourLength + numberIn(found.group 10) * minuteLength
        milliseconds(if (found.group 8 == "-") then { wallTime + offset } else { wallTime - offset })
    } elseif { isUtc || found.group(7).isEmpty.not } then {
        milliseconds(wallTime + hoursBehindUtc(found.group(7).asUpper) * hourLength)
    } else {
        milliseconds(wallTime - offsetAt(wallTime - offsetAt(wallTime)))
    }
}

// The zones of RFC 2822: Eastern, Central, Mountain and Pacific, each in standard or daylight time.
method hoursBehindUtc(zone) is confidential {
    if ((zone.size < 3) || { "ECMP".contains(zone.first).not }) then { return 0 }
    "ECMP".indexOf(zone.first) + (if (zone.second == "D") then { 3 } else { 4 })
}

method numberIn(digits) is confidential { if (digits.isEmpty) then { 0 } else { digits.asNumber } }

// The fields of a date are mostly read together, so each of these two remembers its last answer.
method offsetAt(moment) is confidential {
    def wanted = (moment / 1000).floor
    if (wanted ≠ lastSecond) then {
        lastOffset := primitive.localOffsetSeconds(wanted) * 1000
        lastSecond := wanted
    }
    lastOffset
}

method calendarDate(moment) is confidential {
    def wanted = (moment / dayLength).floor
    if (wanted ≠ lastDay) then {
        lastCalendarDate := primitive.calendarDate(wanted)
        lastDay := wanted
    }
    lastCalendarDate
}

method clockText(moment) is confidential {
    def elapsed = (moment / 1000).floor % 86400
    "{pad(elapsed ÷ 3600, 2)}:{pad((elapsed ÷ 60) % 60, 2)}:{pad(elapsed % 60, 2)}"
}

method pad(number, width) is confidential {
    if (number < 0) then { return "-" ++ pad(0 - number, width) }
    var digits := number.asString
    while { digits.size < width } do { digits := "0" ++ digits }
    digits
}
